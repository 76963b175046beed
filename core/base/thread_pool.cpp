#include "core/base/thread_pool.h"

#include "core/base/parallel.h"
#include "core/base/system/held_signals.h"

namespace headlight {

std::shared_ptr<ThreadPool> ThreadPool::shared() {
  static std::mutex mutex;
  static std::weak_ptr<ThreadPool> current;
  const std::scoped_lock lock(mutex);
  std::shared_ptr<ThreadPool> pool = current.lock();
  if (!pool) current = pool = std::make_shared<ThreadPool>(usableCores() - 1);
  return pool;
}

ThreadPool::~ThreadPool() {
  {
    const std::scoped_lock lock(mutex_);
    isClosing_ = true;
  }
  offered_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void ThreadPool::run(size_t helpers, const std::function<void()>& task) {
  Offer offer{task, std::min(helpers, mostHelpers_)};
  if (offer.wanted == 0) return task();

  std::unique_lock lock(mutex_);
  while (threads_.size() < offer.wanted) {
    const HeldSignals inherited;  // Or Ctrl-C would get through a helper while another thread holds it back.
    threads_.emplace_back([this] { help(); });
  }
  offers_.push_back(&offer);
  lock.unlock();
  offered_.notify_all();

  task();

  lock.lock();
  std::erase(offers_, &offer);
  finished_.wait(lock, [&] { return offer.working == 0; });
}

void ThreadPool::help() {
  std::unique_lock lock(mutex_);
  while (true) {
    offered_.wait(lock, [&] { return isClosing_ || !offers_.empty(); });
    if (isClosing_) return;
    Offer& offer = *offers_.back();
    if (--offer.wanted == 0) offers_.pop_back();
    ++offer.working;
    lock.unlock();
    offer.task();
    lock.lock();
    if (--offer.working == 0) finished_.notify_all();
  }
}

}  // namespace headlight
