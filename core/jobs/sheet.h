#pragma once

#include "core/image/grid.h"
#include "core/jobs/still.h"

namespace headlight {

struct SheetJob {
  GridAxis columns;
  GridAxis rows;
  /// Row by row.
  std::vector<Still> cells;
  fs::path output;
};

JobResult renderSheet(Engine& engine, const SheetJob& job, Files& files, Log& log);

}  // namespace headlight
