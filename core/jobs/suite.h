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
  /// Where the pictures of failures go.
  std::optional<fs::path> diffFolder;
  /// What the caller will write afterwards.
  std::vector<Destination> reports;
  /// Turns a case's input and words into a still. Throws InputError.
  std::function<Request(const fs::path&, const std::vector<std::string>&)> parse;
};

struct SuiteResult {
  std::vector<Verdict> verdicts;
  std::vector<std::string> unusedGoldens;
  std::string driver;
};

/// A case that cannot be drawn gets the status Error, and the rest go on. Nothing is written until all are
/// drawn, since only then is it known which files they read.
SuiteResult runSuite(Engine& engine, const SuiteJob& job, Log& log);

}  // namespace headlight
