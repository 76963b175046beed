#pragma once

#include "core/base/system/worker_pool.h"
#include "core/compare/verdict.h"
#include "core/jobs/engine.h"
#include "core/suite/suite_file.h"

// What a suite's worker does with one case. It writes nothing.
namespace headlight {

struct CaseTask {
  SuiteCase entry;
  fs::path suiteFile;
  fs::path goldens;
  bool updates = false;
  bool strict = false;
  bool keepsFailures = false;

  auto members() { return std::tie(entry, suiteFile, goldens, updates, strict, keepsFailures); }
};

struct NewGolden {
  fs::path path;
  std::string bytes;

  auto members() { return std::tie(path, bytes); }
};

struct CaseOutcome {
  Verdict verdict;
  /// All of the case's goldens, relative to their folder. Empty if the case could not be drawn.
  std::vector<std::string> goldens;
  std::vector<NewGolden> newGoldens;
  std::vector<std::string> filesRead;
  std::vector<std::string> notes;
  std::vector<std::string> idleFlags;
  /// The lines that the worker gave to Log::detail.
  std::vector<std::string> details;
  std::string driver;
  Damage damage = Damage::None;
  /// The case passed by its pictures alone, since its goldens have no record of the model.
  bool lacksRecord = false;

  auto members() {
    return std::tie(verdict, goldens, newGoldens, filesRead, notes, idleFlags, details, driver, damage,
                    lacksRecord);
  }
};

/// Turns a case's mode, input and words into a request. Throws InputError.
using CaseParser = std::function<Request(Mode, const fs::path&, const std::vector<std::string>&)>;

CaseOutcome runCase(Engine& engine, const CaseTask& task, const CaseParser& parse);

/// A shell command that draws the case's pictures. With `opensFolder`, its model may read all of the suite's
/// folder.
std::string drawingCommand(const SuiteCase& entry, const fs::path& suiteFolder, bool opensFolder = false);

}  // namespace headlight
