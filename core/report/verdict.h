#pragma once

#include <optional>

#include "core/image/compare.h"

namespace headlight {

/// How one picture fared against the one that it should equal.
struct Verdict {
  /// In the order that reports list them.
  enum class Status { Error, Failed, Updated, Passed };

  std::string name;
  Status status = Status::Passed;
  std::string message;
  std::optional<Comparison> comparison;
  std::vector<std::string> warnings;
  /// A shell command that makes the actual picture, or the comparison, again.
  std::string command;
  double seconds = 0;
  /// Kept only for a report, and only of a failure. Any may be empty.
  std::string expectedPng, actualPng, diffPng;

  bool isBad() const { return status == Status::Error || status == Status::Failed; }
  std::string_view statusName() const;
};

size_t countOf(const std::vector<Verdict>& verdicts, Verdict::Status status);

/// "3 passed, 1 failed", and the other kinds if there are any.
std::string summaryOf(const std::vector<Verdict>& verdicts);

/// One HTML page that needs no other file.
std::string htmlReport(const std::string& title, const std::vector<Verdict>& verdicts);

/// JUnit XML, as CI services read it.
std::string junitReport(const std::string& title, const std::vector<Verdict>& verdicts);

}  // namespace headlight
