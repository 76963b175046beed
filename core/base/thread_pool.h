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
  /// A process has one set of cores, and so one pool. It lasts for as long as someone holds it, as an Engine
  /// does.
  static std::shared_ptr<ThreadPool> shared();

  explicit ThreadPool(size_t helpers) : mostHelpers_(helpers) {}
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  /// Calls `task` on this thread and on up to `helpers` idle ones, and returns when all have ended. The task
  /// must not throw, and one call must be enough to finish its work. It may itself call run().
  void run(size_t helpers, const std::function<void()>& task);

 private:
  struct Offer {
    const std::function<void()>& task;
    size_t wanted;
    size_t working = 0;
  };

  void help();

  const size_t mostHelpers_;
  std::mutex mutex_;
  std::condition_variable offered_;
  std::condition_variable finished_;
  std::vector<Offer*> offers_;
  std::vector<std::thread> threads_;
  bool isClosing_ = false;
};

}  // namespace headlight
