#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace headlight {

/// The cores that this process may really use: its affinity mask, cut down to any container quota.
int usableCores();
/// Cuts usableCores() down to this process's share. Call it once, before any thread starts.
void shareCoresAmong(int processes);

/// Calls `work(i)` for each i below `count`, on up to usableCores() threads. If some calls throw, the
/// exception of the lowest i is thrown here, so the error does not depend on timing.
void parallelFor(size_t count, const std::function<void(size_t)>& work);

/// Calls `work(first, end)` for each run of `batch` below `count`, as parallelFor does.
void parallelBatches(size_t count, size_t batch, const std::function<void(size_t first, size_t end)>& work);

/// Like parallelBatches, but each call appends to a list. Returns the lists' items in order.
template <typename Item, typename Work>
std::vector<Item> parallelGather(size_t count, size_t batch, const Work& work) {
  std::vector<std::vector<Item>> lists(count / batch + 1);
  parallelBatches(count, batch, [&](size_t first, size_t end) { work(first, end, lists[first / batch]); });
  std::vector<Item> all;
  for (const std::vector<Item>& list : lists) all.insert(all.end(), list.begin(), list.end());
  return all;
}

/// How many threads `count` small pieces of work are worth, of a few nanoseconds each.
size_t threadsFor(size_t count);

/// Cuts `count` into threadsFor(count) ranges, and calls `work(first, end)` for each as parallelFor does.
void parallelRanges(size_t count, const std::function<void(size_t first, size_t end)>& work);

}  // namespace headlight
