#pragma once

#include <span>

#include "model/rules.hpp"
#include "pcycle/solve.hpp"

// Which options go with which rules. The refusals follow from this, and a test holds the manual's table to
// it.

namespace pcycle {

enum class Support { no, yes, certified };

struct Feature {
  /// As the command spells it, and as a message names it.
  std::string_view flag;
  std::string_view words;
  /// Null for one that `Options` alone does not tell.
  bool (*is_given)(const Options&);
  /// For the rules of simple cycles, by the value of `Rule::Switches`. No other rule takes a feature.
  std::array<Support, 3> support;
  std::string_view why_not{};
  /// Why it cannot be used with services that are whole or have a latency limit. Empty if it can.
  std::string_view why_plain_traffic{};

  [[nodiscard]] Support under(const Rule& rule) const {
    return rule.shape != Rule::Shape::cycles ? Support::no
                                             : support.at(static_cast<std::size_t>(rule.switches));
  }
};

/// Two features, by their flags, that cannot be used together under any rule.
struct Clash {
  std::string_view flag;
  std::string_view other_flag;
  std::string_view why;
};

std::span<const Feature> all_features();
std::span<const Clash> all_clashes();

/// Throws `InputError` with the reason if the rule cannot be used with the feature that has this flag.
void require_support(const Rule& rule, std::string_view flag);

/// Throws `InputError` for an option that is out of range, or does not go with another.
void check_options(const Options& options);

/// Throws `InputError` if the feature that has this flag cannot be used with the network's services.
void require_support(const Network& network, std::string_view flag);
/// The same for each option that is given.
void check_services(const Network& network, const Options& options);

/// What keeps a design with these options from having a certificate. Empty if nothing does.
std::string why_no_certificate(const Network& network, const Options& options);

}  // namespace pcycle
