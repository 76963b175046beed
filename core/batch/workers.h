#pragma once

#include <functional>

#include "core/base/system/files.h"
#include "core/batch/inputs.h"
#include "core/batch/outcome.h"
#include "core/jobs/engine.h"

// The messages between a batch and its worker processes, for both sides.
namespace headlight {

/// One input's output may be another's texture, which no worker can know. So a worker that would replace more
/// than it is allowed to reads its input, writes nothing, and answers Postponed.
enum class Replacing {
  /// The worker does not even write new files.
  Nothing,
  /// The worker may replace the files that the item's receipt lists.
  OwnFiles,
  Anything
};

/// Calls `done` as each item ends, with its index. Throws MachineError if the machine cannot go on.
void runWorkers(const std::vector<BatchItem>& items, const WorkerPlan& plan, Replacing replacing,
                const std::function<void(size_t, const Outcome&)>& done);

struct WorkerJob {
  fs::path root;
  /// The flags that decide the pictures, as text for the receipts.
  std::string flags;
  bool resumes = false;
  bool strict = false;
  /// The request that all items share. Each adds its input and its outputs.
  Request request;

  Request requestFor(const BatchItem& item) const;
};

/// A worker's side: takes items from standard input until that ends.
void serveBatch(Engine& engine, const WorkerJob& job);

}  // namespace headlight
