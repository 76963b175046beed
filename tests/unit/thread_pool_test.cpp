#include "core/base/thread_pool.h"

#include <atomic>
#include <deque>

#include "core/base/background_task.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

TEST_CASE("nested work is all done once, on no more threads than there are cores") {
  const std::shared_ptr<ThreadPool> pool = ThreadPool::shared();
  std::atomic<size_t> sum = 0;
  static std::atomic<int> threads = 0;
  for (int round = 0; round < 200; ++round) {
    parallelFor(10, [&](size_t tens) {
      parallelFor(10, [&](size_t ones) {
        [[maybe_unused]] thread_local const int counted = ++threads;
        sum += tens * 10 + ones;
      });
    });
  }
  CHECK(sum == 200 * 4950);
  CHECK(threads <= usableCores());
}

TEST_CASE("background tasks give their results and their errors, and may share work themselves") {
  const std::shared_ptr<ThreadPool> pool = ThreadPool::shared();
  std::deque<BackgroundTask<size_t>> tasks;
  for (size_t count = 0; count < 50; ++count) {
    tasks.emplace_back([count] {
      std::atomic<size_t> sum = 0;
      parallelFor(count, [&](size_t i) { sum += 2 * i + 1; });
      return count == 7 ? throw InputError("seven") : sum.load();
    });
  }
  CHECK_THROWS_AS(tasks[7].get(), InputError);
  for (size_t count = 8; count < 40; ++count) CHECK(tasks[count].get() == count * count);
}

}  // namespace
}  // namespace headlight::tests
