#include "core/base/thread_pool.h"

#include <atomic>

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

}  // namespace
}  // namespace headlight::tests
