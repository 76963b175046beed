#pragma once

#include "core/batch/workers.h"

namespace headlight {

/// Reserves as many of an item's outputs as are known before its scene is read, so that a batch is refused
/// before it draws anything. The item's worker sees to the rest.
void reserveItem(const WorkerJob& job, const BatchItem& item, Files& files);

/// Has the workers read the inputs and write nothing, so that `files` knows all that they refer to.
void surveyBatch(const std::vector<BatchItem>& items, const WorkerPlan& plan, Files& files);

/// Calls `done` as each item ends, with its index. An item that would replace a file that it did not write
/// waits until all have been read, and fails if any of them read that file. Throws MachineError if the
/// machine cannot go on.
void drawBatch(const std::vector<BatchItem>& items, const WorkerPlan& plan, Files& files,
               const std::function<void(size_t, const Outcome&)>& done);

}  // namespace headlight
