// OpenBLAS ends its threads when the process forks, and frees its buffers when it exits, even under a solve that runs
// on another thread. So both wait for such solves, and no new one begins meanwhile.
#pragma once

#include <pthread.h>

#include <atomic>
#include <chrono>
#include <cstdlib>
#include <mutex>
#include <thread>

namespace densesi {

class RunningCall {
 public:
  RunningCall() {
    // Handlers run in the reverse order of their registration, so these come before those of the BLAS.
    [[maybe_unused]] static const bool registered =
        pthread_atfork(close_gate, open_gate, open_gate) == 0 && std::atexit([] { close_gate(), open_gate(); }) == 0;
    enter();
  }
  ~RunningCall() { leave(); }
  RunningCall(const RunningCall&) = delete;
  RunningCall& operator=(const RunningCall&) = delete;

  // For the caller's own code, which may need a lock that the forking thread holds, such as Python's.
  class Pause {
   public:
    Pause() { leave(); }
    ~Pause() { enter(); }
    Pause(const Pause&) = delete;
    Pause& operator=(const Pause&) = delete;
  };

 private:
  static void enter() {
    const std::lock_guard passing(gate_);
    ++running_, ++own_;
  }
  static void leave() { --running_, --own_; }

  static void close_gate() {
    gate_.lock();
    while (running_ > own_) std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  static void open_gate() { gate_.unlock(); }

  static inline std::mutex gate_;
  static inline std::atomic<int> running_{0};
  static inline thread_local int own_ = 0;  // a signal handler may exit from inside a solve
};

}  // namespace densesi
