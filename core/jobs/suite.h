#pragma once

#include "core/jobs/still.h"
#include "core/report/verdict.h"

namespace headlight {

struct SuiteJob {
  fs::path file;
  /// Globs; a case runs if its name matches any, or if there are none.
  std::vector<std::string> filters;
  bool updates = false;
  bool strict = false;
  bool keepsFailures = false;
  /// Turns a case's input and words into a still. Throws InputError.
  std::function<Still(const fs::path&, const std::vector<std::string>&)> parse;
};

struct SuiteResult {
  std::vector<Verdict> verdicts;
  std::vector<std::string> unusedGoldens;
  std::string driver;
};

/// A case that cannot be drawn gets the status Error, and the rest go on.
SuiteResult runSuite(Studio& studio, const SuiteJob& job, Log& log);

}  // namespace headlight
