#include "core/base/parallel.h"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <thread>
#include <vector>

#include "core/base/thread_pool.h"

namespace headlight {
namespace {

/// Cores' worth of time that a pair of cgroup files grants; "max" and -1 mean no limit.
double quotaIn(const std::filesystem::path& quotaFile, const std::filesystem::path& periodFile = {}) {
  double quota = 0;
  double period = 0;
  std::ifstream(quotaFile) >> quota >> period;
  if (!periodFile.empty()) std::ifstream(periodFile) >> period;
  return quota > 0 && period > 0 ? quota / period : HUGE_VAL;
}

double containerQuota() {
  const std::filesystem::path root = "/sys/fs/cgroup";
  double quota = std::min(quotaIn(root / "cpu.max"),
                          quotaIn(root / "cpu/cpu.cfs_quota_us", root / "cpu/cpu.cfs_period_us"));
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    if (!line.starts_with("0::/")) continue;
    for (std::filesystem::path group = line.substr(4); group.has_filename(); group = group.parent_path()) {
      quota = std::min(quota, quotaIn(root / group / "cpu.max"));
    }
  }
  return quota;
}

int countCores() {
  cpu_set_t mask;
  const int allowed = sched_getaffinity(0, sizeof mask, &mask) == 0
                          ? CPU_COUNT(&mask)
                          : static_cast<int>(std::thread::hardware_concurrency());
  return std::max(1, static_cast<int>(std::min<double>(allowed, std::ceil(containerQuota()))));
}

int& coreCount() {
  static int cores = countCores();
  return cores;
}

}  // namespace

int usableCores() {
  return coreCount();
}

void shareCoresAmong(int processes) {
  coreCount() = std::max(1, coreCount() / processes);
}

void parallelFor(size_t count, const std::function<void(size_t)>& work) {
  if (count == 0) return;
  if (count == 1) return work(0);
  std::atomic<size_t> next = 0;
  std::mutex mutex;
  size_t firstFailed = count;
  std::exception_ptr failure;
  const auto drain = [&] {
    for (size_t i = next++; i < count; i = next++) {
      try {
        work(i);
      } catch (...) {
        next = count;
        const std::scoped_lock lock(mutex);
        if (i < firstFailed) failure = std::current_exception();
        firstFailed = std::min(firstFailed, i);
      }
    }
  };
  ThreadPool::shared()->run(count - 1, drain);
  if (failure) std::rethrow_exception(failure);
}

void parallelBatches(size_t count, size_t batch, const std::function<void(size_t first, size_t end)>& work) {
  parallelFor((count + batch - 1) / batch,
              [&](size_t i) { work(i * batch, std::min((i + 1) * batch, count)); });
}

size_t threadsFor(size_t count) {
  return std::clamp<size_t>(count >> 16, 1, static_cast<size_t>(std::min(usableCores(), 16)));
}

void parallelRanges(size_t count, const std::function<void(size_t first, size_t end)>& work) {
  const size_t ranges = threadsFor(count);
  parallelFor(ranges, [&](size_t i) { work(count * i / ranges, count * (i + 1) / ranges); });
}

}  // namespace headlight
