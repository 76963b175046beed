#pragma once

#include <string>
#include <tuple>
#include <vector>

#include "core/base/system/worker_pool.h"

namespace headlight {

/// How one input of a batch went.
struct Outcome {
  /// A Postponed input is drawn again later, so that status never reaches a report. See Replacing.
  enum class Status { Ok, Failed, Skipped, Incomplete, Postponed };

  std::string input;
  Status status = Status::Ok;
  /// The files that were written, or for a postponed input, the files that it would replace.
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
  /// The lines that the worker gave to Log::detail.
  std::vector<std::string> details;

  auto members() {
    return std::tie(input, status, outputs, warnings, losses, notes, error, seconds, damage, filesRead,
                    idleFlags, details);
  }
};

}  // namespace headlight
