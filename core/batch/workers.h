#pragma once

#include <functional>
#include <optional>

#include "core/base/log.h"
#include "core/batch/inputs.h"
#include "core/batch/outcome.h"

// A batch's inputs are drawn by further copies of this program, so that a crash or a hang costs one input.
// Each keeps its context from one input to the next.
namespace headlight {

struct WorkerPlan {
  size_t count = 1;
  /// The arguments that make this program worker number i.
  std::function<std::vector<std::string>(size_t)> arguments;
  /// Seconds for each input.
  std::optional<double> timeout;
};

/// Calls `done` as each item ends, with its index. Throws MachineError if the machine cannot go on.
void runWorkers(const std::vector<BatchItem>& items, const WorkerPlan& plan,
                const std::function<void(size_t, const Outcome&)>& done);

struct WorkerJob {
  fs::path root;
  /// See Receipt.
  std::string flags;
  bool resumes = false;
  bool strict = false;
  /// Returns the files that it wrote.
  std::function<std::vector<std::string>(const BatchItem&, Log&)> draw;
};

/// A worker's side: takes items from standard input until that ends.
void serveBatch(const WorkerJob& job);

}  // namespace headlight
