#pragma once

#include "core/base/shard.h"
#include "core/suite/case_list.h"
#include "core/suite/case_runner.h"

namespace headlight {

struct SuiteJob {
  fs::path file;
  /// Globs; a case runs if its name or its family's matches any, or if there are none.
  std::vector<std::string> filters;
  /// This run's share of the cases that the filters select.
  Shard shard;
  bool updates = false;
  bool strict = false;
  bool keepsFailures = false;
  /// Where the pictures of failures go.
  std::optional<fs::path> diffFolder;
  /// The reports that the caller will write afterwards.
  std::vector<Destination> reports;
  Varier vary;
  /// Plans the workers for a number of cases. They must call serveSuite.
  std::function<WorkerPlan(size_t)> workers;
};

struct SuiteResult {
  std::vector<Verdict> verdicts;
  std::vector<std::string> unusedGoldens;
  std::string driver;
};

/// A case that cannot be drawn gets the status Error, and the rest go on. Nothing is written until all are
/// drawn, since only then is it known which files they read.
SuiteResult runSuite(const SuiteJob& job, Files& files, Log& log);

/// A worker's side: takes cases from standard input until that ends.
void serveSuite(Engine& engine, const CaseParser& parse);

/// The filter that selects this case and no other.
std::string filterFor(std::string_view name);

}  // namespace headlight
