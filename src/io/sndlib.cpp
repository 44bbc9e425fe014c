#include "io/sndlib.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "io/numbers.hpp"

namespace pcycle {
namespace {

constexpr std::string_view blanks = " \t\n\f\v";

/// Words and brackets, without comments and the line that declares the format.
class Tokens {
 public:
  explicit Tokens(std::string_view text) : rest_(text) { advance(); }

  [[nodiscard]] bool done() const { return next_.empty(); }
  [[nodiscard]] std::string_view peek() const { return next_; }
  [[nodiscard]] std::string place() const { return fmt::format("line {}", line_); }

  bool accept(std::string_view token) {
    if (next_ != token) return false;
    advance();
    return true;
  }
  void expect(std::string_view token) {
    if (!accept(token)) reject(quote(token));
  }
  std::string word(std::string_view what) {
    if (done() || next_ == "(" || next_ == ")") reject(what);
    std::string word(next_);
    advance();
    return word;
  }
  double number(std::string_view what) {
    const auto value = parse_number(next_);
    if (!value) reject(fmt::format("a number for {}", what));
    advance();
    return *value;
  }
  /// Passes the bracket that closes the one just taken. Returns whether anything stood between.
  bool skip_group() {
    const bool filled = next_ != ")";
    for (int depth = 1; depth > 0; advance()) {
      if (done()) reject("')'");
      depth += static_cast<int>(next_ == "(") - static_cast<int>(next_ == ")");
    }
    return filled;
  }
  /// Passes lines of free text, up to one that starts with a closing bracket.
  void skip_lines() {
    while (!done() && next_ != ")") {
      drop_line();
      advance();
    }
    expect(")");
  }
  [[noreturn]] void reject(std::string_view expected) const {
    fail("{}: expected {}, found {}", place(), expected, done() ? "the end of the file" : quote(next_));
  }

 private:
  void drop_line() { rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size())); }

  void advance() {
    while (!rest_.empty()) {
      if (rest_.front() == '#' || (rest_.front() == '?' && next_.empty())) {
        drop_line();
      } else if (blanks.find(rest_.front()) != std::string_view::npos) {
        line_ += rest_.front() == '\n' && rest_.size() > 1 ? 1 : 0;
        rest_.remove_prefix(1);
      } else {
        break;
      }
    }
    next_ = rest_.substr(0, std::max<std::size_t>(1, rest_.find_first_of(" \t\n\f\v()")));
    rest_.remove_prefix(next_.size());
  }

  std::string_view rest_;
  std::string_view next_;
  std::size_t line_ = 1;
};

class Reader {
 public:
  explicit Reader(std::string_view text) : tokens_(text) {}

  Draft read() {
    while (!tokens_.done()) section();
    if (draft_.nodes.empty()) fail("the file has no NODES");
    choose_coordinates();
    const bool use_routing_costs =
        std::any_of(routing_costs_.begin(), routing_costs_.end(), [](double cost) { return cost != 0; });
    for (std::size_t i = 0; use_routing_costs && i < routing_costs_.size(); ++i)
      draft_.links[i].cost = routing_costs_[i];
    if (hop_limits_) draft_.notices.emplace_back("ignored the demands' limits on path length");
    return std::move(draft_);
  }

 private:
  void section() {
    const auto entries = [&](void (Reader::*entry)()) {
      tokens_.expect("(");
      while (!tokens_.accept(")")) (this->*entry)();
    };
    if (tokens_.accept("NODES")) return entries(&Reader::node);
    if (tokens_.accept("LINKS")) return entries(&Reader::link);
    if (tokens_.accept("DEMANDS")) return entries(&Reader::demand);
    if (tokens_.accept("META")) {
      tokens_.expect("(");
      return tokens_.skip_lines();
    }
    if (!tokens_.accept("ADMISSIBLE_PATHS"))
      tokens_.reject("META, NODES, LINKS, DEMANDS or ADMISSIBLE_PATHS");
    tokens_.expect("(");
    if (tokens_.skip_group())
      draft_.notices.emplace_back("ignored the admissible paths; demands take cheapest routes");
  }

  void node() {
    Draft::NodeEntry entry{tokens_.place(), {tokens_.word("a node id or ')'")}};
    if (tokens_.accept("(") && !tokens_.accept(")")) {
      entry.node.position = Position{tokens_.number("the longitude"), tokens_.number("the latitude")};
      tokens_.expect(")");
    }
    draft_.nodes.push_back(std::move(entry));
  }

  template <class Entry>
  void ends(Entry& entry) {
    tokens_.expect("(");
    entry.source = tokens_.word("the source node");
    entry.target = tokens_.word("the target node");
    tokens_.expect(")");
  }

  void link() {
    Draft::LinkEntry entry{tokens_.place(), "", "", tokens_.word("a link id or ')'")};
    ends(entry);
    tokens_.number("the pre-installed capacity");
    tokens_.number("the cost of the pre-installed capacity");
    routing_costs_.push_back(tokens_.number("the routing cost"));
    tokens_.number("the setup cost");
    tokens_.expect("(");
    while (!tokens_.accept(")")) {
      const double capacity = tokens_.number("a module's capacity");
      const double cost = tokens_.number("a module's cost");
      if (!entry.cost && capacity > 0) entry.cost = cost / capacity;
    }
    draft_.links.push_back(std::move(entry));
  }

  void demand() {
    Draft::DemandEntry entry{tokens_.place(), "", ""};
    tokens_.word("a demand id or ')'");
    ends(entry);
    tokens_.number("the routing unit");
    entry.amount = tokens_.number("the demand's value");
    if (!tokens_.accept("UNLIMITED")) {
      tokens_.number("the longest path (or UNLIMITED)");
      hop_limits_ = true;
    }
    draft_.demands.push_back(std::move(entry));
  }

  /// The format calls every pair longitude and latitude, but many files hold pixels or grid squares.
  void choose_coordinates() {
    bool on_globe = true;
    bool all_whole = true;
    for (const auto& entry : draft_.nodes) {
      const auto [x, y] = entry.node.position.value_or(Position{});
      on_globe = on_globe && std::abs(x) <= 180 && std::abs(y) <= 90;
      all_whole = all_whole && x == std::floor(x) && y == std::floor(y);
    }
    if (!on_globe || all_whole) return;
    for (auto& entry : draft_.nodes) {
      if (const auto at = std::exchange(entry.node.position, std::nullopt))
        entry.node.location = Location{at->x, at->y};
    }
  }

  Tokens tokens_;
  Draft draft_;
  std::vector<double> routing_costs_;
  bool hop_limits_ = false;
};

}  // namespace

bool is_sndlib_native(std::string_view text) {
  const std::size_t start = text.find_first_not_of(blanks);
  if (start != std::string_view::npos && text.substr(start).starts_with("?SNDlib")) return true;
  Tokens tokens(text);
  return (tokens.accept("NODES") || tokens.accept("META")) && tokens.peek() == "(";
}

Draft read_sndlib_native(std::string_view text) { return Reader(text).read(); }

}  // namespace pcycle
