#pragma once

#include <string>
#include <tuple>
#include <vector>

#include "core/base/system/worker_pool.h"

namespace headlight {

/// How one input of a batch went.
struct Outcome {
  /// Postponed never reaches a report: see Replacing.
  enum class Status { Ok, Failed, Skipped, Incomplete, Postponed };

  std::string input;
  Status status = Status::Ok;
  /// Of a postponed input: the files that it would replace.
  std::vector<std::string> outputs;
  std::vector<std::string> warnings;
  /// The warnings that make the picture incomplete.
  std::vector<std::string> losses;
  std::vector<std::string> notes;
  std::string error;
  double seconds = 0;
  Damage damage = Damage::None;
  std::vector<std::string> filesRead;
  std::vector<std::string> idleFlags;
  /// See Log::detail.
  std::vector<std::string> details;

  auto members() {
    return std::tie(input, status, outputs, warnings, losses, notes, error, seconds, damage, filesRead,
                    idleFlags, details);
  }
};

}  // namespace headlight
