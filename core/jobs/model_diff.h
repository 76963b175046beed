#pragma once

#include "core/jobs/engine.h"
#include "core/report/verdict.h"

namespace headlight {

struct DiffJob {
  /// The old version and the new. One may be missing, for a file that was added or deleted.
  std::array<std::optional<Request>, 2> versions;
  Tolerance tolerance;
  Destination output;
  std::optional<int> quality;
};

/// Draws both from the same cameras, and writes them side by side with their differences. If the camera
/// is left wholly automatic, there are four views.
Verdict drawDiff(Engine& engine, const DiffJob& job, Log& log);

}  // namespace headlight
