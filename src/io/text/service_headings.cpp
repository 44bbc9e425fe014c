#include "io/text/service_headings.hpp"

#include "base/words.hpp"

namespace pcycle {

ServiceField service_field_of(std::string_view heading) {
  using enum ServiceField;
  const std::string word = keyword(heading);
  if (is_among(word, "class serviceclass classofservice cos trafficclass slaclass qosclass protectionclass"))
    return service_class;
  if (is_among(word, "tier servicetier sla servicelevel qos priority")) return like_a_class;
  if (is_among(word, "whole unsplit unsplittable")) return whole;
  if (is_among(word, "protected isprotected protect")) return is_protected;
  if (word == "protection") return protection;
  if (is_among(word, "maxms limitms")) return max_latency;
  const bool of_delay = mentions(heading, "latenc latenz delay") || has_word(heading, "rtt rtd");
  constexpr std::string_view other_delays =
      "measured actual current working typical average avg mean min minimum least added differential "
      "variation jitter class priority sensitive penalty setup days weeks per";
  if (!of_delay || has_word(heading, other_delays)) return none;
  if (mentions(heading, "max limit budget bound sla allowed require target threshold")) return max_latency;
  return has_word(heading, "worst") ? none : latency;
}

std::optional<bool> flag_in(std::string_view cell) {
  const std::string word = loose(cell);
  if (is_among(word, "yes y true 1 1.0 x ✓ ja oui si sí wahr protected")) return true;
  if (is_among(word, "no n false 0 0.0 nein non falsch unprotected none")) return false;
  return std::nullopt;
}

std::optional<double> ms_in(std::string_view text) {
  if (has_word(text, "ms msec msecs millis millisecond milliseconds")) return 1;
  if (has_word(text, "us μs usec microsecond microseconds")) return 1e-3;
  if (has_word(text, "ns nanoseconds")) return 1e-6;
  if (has_word(text, "s sec secs second seconds")) return 1e3;
  return keyword(text).ends_with("latencyms") ? std::optional(1.0) : std::nullopt;
}

bool is_round_trip(std::string_view heading) {
  return has_word(heading, "rtt rtd") || mentions(heading, "roundtrip");
}

}  // namespace pcycle
