#pragma once

#include <string>
#include <vector>

namespace headlight {

/// How one input of a batch went.
struct Outcome {
  enum class Status { Ok, Failed, Skipped };

  std::string input;
  Status status = Status::Ok;
  std::vector<std::string> outputs;
  std::vector<std::string> warnings;
  std::string error;
  double seconds = 0;
  /// The machine is at fault, so every other input would fail too.
  bool endsBatch = false;
};

/// Strings that end in a zero byte, which no path holds, and that are not otherwise escaped.
std::string packFields(const std::vector<std::string>& fields);
/// Takes one whole message off the front of `bytes`; empty if there is none yet.
std::vector<std::string> takeFields(std::string& bytes);

std::vector<std::string> toFields(const Outcome& outcome);
Outcome outcomeFrom(const std::vector<std::string>& fields);

}  // namespace headlight
