#pragma once

#include "base/deadline.hpp"
#include "base/fail.hpp"
#include "base/text.hpp"
#include "commands.hpp"
#include "output.hpp"
#include "terminal.hpp"

namespace pcycle::cli {

/// The files that the arguments name.
std::vector<std::string> files_of(const ProblemArguments& arguments);

/// Prints the notices.
std::vector<Cycle> load_cycles(const std::string& path, const Network& network);

/// The options of a search, with what their files hold. Make it first, since the time limit runs from then.
class Posed {
 public:
  explicit Posed(const ProblemArguments& arguments)
      : arguments_(arguments), limit_(arguments.options.time_limit) {}
  Posed(const Posed&) = delete;
  Posed& operator=(const Posed&) = delete;
  ~Posed() = default;

  /// Reads the other files, and from then on catches Ctrl-C.
  void read_for(const Network& network, std::optional<double> channel_gbps);

  [[nodiscard]] const Options& options() const { return options_; }
  /// Null unless the kept file is a plan.
  [[nodiscard]] const Plan* kept_plan() const { return is_plan_ ? &kept_ : nullptr; }
  [[nodiscard]] double seconds() const { return limit_.elapsed(); }

  /// Calls `search(options)` with the time that is left, shows its progress, and names the network in its
  /// errors.
  template <class Search>
  auto run(const Search& search) const {
    Options shown = options_;
    shown.time_limit = std::max(limit_.remaining(), 0.0);
    const ProgressLine line(shown, arguments_.verbose);
    return at_place([&] { return printable(arguments_.input.network); }, [&] { return search(shown); });
  }

 private:
  const ProblemArguments& arguments_;
  Deadline limit_;
  Options options_ = arguments_.options;
  Plan kept_;
  bool is_plan_ = false;
};

/// Fails before any work is done if they cannot be written.
void check_outputs(const StudyOutputs& outputs, const std::string& also,
                   const std::vector<std::string>& inputs);

/// Writes the page and the table, and prints the JSON or else the `text`.
template <class Study>
void publish(const Study& study, const StudyOutputs& outputs, const std::string& text) {
  if (!outputs.report.empty()) save(outputs.report, to_html(study));
  if (!outputs.table.empty()) save(outputs.table, to_csv(study));
  if (outputs.table != "-") save("-", outputs.json ? to_json(study) : text);
}

}  // namespace pcycle::cli
