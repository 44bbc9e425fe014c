// Whatever the bytes, a reader gives a network or an InputError, and nothing else.

#include <cstddef>
#include <cstdint>

#include "io/network_file.hpp"
#include "pcycle/error.hpp"

#ifndef PCYCLE_FUZZED_FORMAT
#define PCYCLE_FUZZED_FORMAT "any"
#endif

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view format = PCYCLE_FUZZED_FORMAT;
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  for (const auto role : {pcycle::Role::network, pcycle::Role::demands}) {
    try {
      pcycle::finish(pcycle::read_draft(bytes, role, format == "any" ? "" : format));
    } catch (const pcycle::InputError&) {
      continue;
    }
  }
  return 0;
}
