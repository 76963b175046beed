#pragma once

#include <string>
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
};

/// Strings that end in a zero byte, which no path holds, and that are not otherwise escaped.
std::string packFields(const std::vector<std::string>& fields);
/// Takes one whole message off the front of `bytes`; empty if there is none yet.
std::vector<std::string> takeFields(std::string_view& bytes);

std::vector<std::string> toFields(const Outcome& outcome);
Outcome outcomeFrom(const std::vector<std::string>& fields);

}  // namespace headlight
