#include "core/base/thread_pool.h"

#include "core/base/held_signals.h"
#include "core/base/parallel.h"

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
  Offer offer{[&] { task(); }, std::min(helpers, mostHelpers_)};
  if (offer.wanted == 0) return task();
  post(offer);
  task();
  // The helpers are at their last pieces, so this wait is too short to take up other work.
  std::unique_lock lock(mutex_);
  std::erase(offers_, &offer);
  finished_.wait(lock, [&] { return offer.working == 0; });
}

void ThreadPool::post(Offer& offer) {
  std::unique_lock lock(mutex_);
  size_t needed = busy_ + offer.wanted;
  for (const Offer* earlier : offers_) needed += earlier->wanted;
  while (threads_.size() < std::min(needed, mostHelpers_)) {
    const HeldSignals inherited;  // A helper must not take a Ctrl-C that another thread holds back.
    threads_.emplace_back([this] { helpUntil([this] { return isClosing_; }); });
  }
  offers_.push_back(&offer);
  lock.unlock();
  offered_.notify_all();
}

void ThreadPool::withdraw(Offer& offer) {
  {
    const std::scoped_lock lock(mutex_);
    std::erase(offers_, &offer);
    offer.isAwaited = true;
  }
  helpUntil([&] { return offer.working == 0; });
}

void ThreadPool::helpUntil(const std::function<bool()>& isOver) {
  std::unique_lock lock(mutex_);
  while (true) {
    offered_.wait(lock, [&] { return isOver() || !offers_.empty(); });
    if (isOver()) return;
    Offer& offer = *offers_.back();
    if (--offer.wanted == 0) offers_.pop_back();
    ++offer.working;
    ++busy_;
    lock.unlock();
    offer.task();
    lock.lock();
    --busy_;
    if (--offer.working == 0) (offer.isAwaited ? offered_ : finished_).notify_all();
  }
}

}  // namespace headlight
