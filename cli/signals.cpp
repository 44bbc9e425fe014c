#include "signals.hpp"

#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <thread>

#include "commands.hpp"
#include "io/text/files.hpp"

namespace pcycle::cli {
namespace {

/// Every command ends within 2 s of a signal. The rest of that time is for removing files and freeing memory.
constexpr std::chrono::milliseconds time_to_write{1700};

// Signals come to the process, not to any one object.
std::atomic<bool> interrupted{false};
std::atomic<bool> has_result_to_write{false};

std::atomic<pthread_t> watcher;

/// For threads that a library started before the signals were blocked, as OpenBLAS does when it is loaded.
extern "C" void pass_to_watcher(int number) { pthread_kill(watcher, number); }

[[noreturn]] void end_on_signal(sigset_t signals) {
  int number = 0;
  sigwait(&signals, &number);
  interrupted = true;
  if (has_result_to_write) std::this_thread::sleep_for(time_to_write);
  abandon_writing();
  // Not through stderr, whose lock another thread may hold.
  constexpr std::string_view notice =
      "notice: interrupted before all outputs were written; the others are left as they were\n";
  std::ignore = write(STDERR_FILENO, notice.data(), notice.size());
  std::_Exit(static_cast<int>(Exit::interrupted));
}

}  // namespace

void watch_signals() {
  // A write beyond the limit on a file's size then fails like one to a full disk.
  std::ignore = std::signal(SIGXFSZ, SIG_IGN);
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGINT);
  sigaddset(&signals, SIGTERM);
  // Under nohup a closed terminal is to be ignored.
  struct sigaction on_hangup {};
  sigaction(SIGHUP, nullptr, &on_hangup);
  if (on_hangup.sa_handler != SIG_IGN) sigaddset(&signals, SIGHUP);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::thread thread(end_on_signal, signals);
  watcher = thread.native_handle();
  thread.detach();
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    if (sigismember(&signals, number) == 1) std::ignore = std::signal(number, pass_to_watcher);
  }
}

const std::atomic<bool>& catch_interrupts() {
  has_result_to_write = true;
  return interrupted;
}

bool is_interrupted() { return interrupted; }

}  // namespace pcycle::cli
