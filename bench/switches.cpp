// With this file, the command becomes the program that bench/ablation.py runs. PCYCLE_OFF names the
// heuristics to switch off, each between commas. At its end it lists those that the run came to. It needs
// `--threads 1`.

#include <array>
#include <chrono>
#include <cstdlib>
#include <ctime>
#include <iostream>
#include <string>

#include "base/ablation.hpp"

namespace pcycle {
namespace {

/// Some switches lie in inner loops, so a name is looked up by its address.
class Switches {
 public:
  Switches() = default;
  Switches(const Switches&) = delete;
  Switches& operator=(const Switches&) = delete;
  ~Switches() {
    for (const Switch& each : switches_) {
      if (each.name != nullptr) std::cerr << "reached: " << each.name << '\n';
    }
  }

  bool is_on(const char* name) {
    for (std::size_t at = std::hash<const char*>()(name);; ++at) {
      Switch& each = switches_[at % switches_.size()];
      if (each.name == nullptr) each = {name, !is_listed(name)};
      if (each.name == name) return each.on;
    }
  }

 private:
  struct Switch {
    const char* name = nullptr;
    bool on = true;
  };

  static bool is_listed(const std::string& name) {
    const char* const off = std::getenv("PCYCLE_OFF");  // NOLINT(concurrency-mt-unsafe): one thread
    return off != nullptr && std::string(off).find("," + name + ",") != std::string::npos;
  }

  std::array<Switch, 1024> switches_{};
};

}  // namespace

bool switched_on(const char* heuristic) {
  static Switches switches;
  return switches.is_on(heuristic);
}

/// Reading the processor time takes a system call, so it is read at most once a millisecond.
double process_seconds() {
  static std::chrono::steady_clock::time_point next_reading;
  static double seconds = 0;
  if (const auto now = std::chrono::steady_clock::now(); now >= next_reading) {
    next_reading = now + std::chrono::milliseconds(1);
    seconds = static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
  }
  return seconds;
}

}  // namespace pcycle
