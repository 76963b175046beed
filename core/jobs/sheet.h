#pragma once

#include "core/image/grid.h"
#include "core/jobs/still.h"

namespace headlight {

struct SheetJob {
  GridAxis columns;
  GridAxis rows;
  /// The cells are listed row by row.
  std::vector<Request> cells;
  Destination output;
};

JobResult renderSheet(Engine& engine, const SheetJob& job, Log& log);

}  // namespace headlight
