#pragma once

#include <cstddef>
#include <functional>

namespace headlight {

/// The cores that this process may really use: its affinity mask, cut down to any container quota.
int usableCores();

/// Calls `work(i)` for each i below `count`, on up to usableCores() threads. If some calls throw, the
/// exception of the lowest i is thrown here, so the error does not depend on timing.
void parallelFor(size_t count, const std::function<void(size_t)>& work);

}  // namespace headlight
