#pragma once

#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

namespace headlight {

/// Threads that wait to help whoever has work to share. They start when first needed.
class ThreadPool {
 public:
  /// A task for idle threads to call. It must not throw, and may itself make offers.
  struct Offer {
    std::function<void()> task;
    /// How many more threads may take it.
    size_t wanted = 1;
    size_t working = 0;
    bool isAwaited = false;
  };

  /// A process has one set of cores, and so one pool. It lasts for as long as someone holds it, as an Engine
  /// does.
  static std::shared_ptr<ThreadPool> shared();

  explicit ThreadPool(size_t helpers) : mostHelpers_(helpers) {}
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  /// Calls `task` on this thread and on up to `helpers` idle ones, and returns when all have ended. One call
  /// must be enough to finish its work.
  void run(size_t helpers, const std::function<void()>& task);

  /// The offer must stay where it is until it is withdrawn.
  void post(Offer& offer);
  /// Waits for the threads that took the offer, and meanwhile helps with other offers.
  void withdraw(Offer& offer);

 private:
  /// Takes offers until `isOver` holds.
  void helpUntil(const std::function<bool()>& isOver);

  const size_t mostHelpers_;
  std::mutex mutex_;
  std::condition_variable offered_;
  std::condition_variable finished_;
  std::vector<Offer*> offers_;
  std::vector<std::thread> threads_;
  size_t busy_ = 0;
  bool isClosing_ = false;
};

}  // namespace headlight
