#pragma once

#include <future>

#include "core/base/thread_pool.h"

namespace headlight {

/// Work that a thread of the pool does while its owner does something else. If none is free, get() does it.
template <typename Result>
class BackgroundTask {
 public:
  template <typename Work>
  explicit BackgroundTask(Work work) : work_(std::move(work)) {
    pool_->post(offer_);
  }
  BackgroundTask(const BackgroundTask&) = delete;
  BackgroundTask& operator=(const BackgroundTask&) = delete;
  ~BackgroundTask() { pool_->withdraw(offer_); }

  /// Waits for the result, or throws what the work threw. Call it once.
  Result get() {
    pool_->withdraw(offer_);
    if (offer_.wanted > 0) work_();
    return result_.get();
  }

 private:
  std::shared_ptr<ThreadPool> pool_ = ThreadPool::shared();
  std::packaged_task<Result()> work_;
  std::future<Result> result_ = work_.get_future();
  ThreadPool::Offer offer_{[this] { work_(); }};
};

}  // namespace headlight
