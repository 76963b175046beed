#pragma once

#include "cli/command.h"
#include "core/base/shard.h"
#include "core/base/system/worker_pool.h"
#include "core/jobs/engine.h"

// What the commands that share their work among processes have in common.
namespace headlight::cli {

constexpr Flag shardFlag{"--shard", "I/N", "Do only part I, from 0, of N"};
constexpr Flag workerFlag{"--internal-worker", "N", ""};

/// Reads the I/N of --shard. Throws InputError.
Shard parseShard(const std::string& text);

/// Workers that run this command with these flags, and `workerFlag`.
WorkerPlan workerPlan(const std::string& command, const Arguments& arguments, size_t tasks);

/// The engine of a process that was started with `workerFlag`.
Engine& workerEngine(const Arguments& arguments);

}  // namespace headlight::cli
