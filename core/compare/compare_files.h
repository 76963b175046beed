#pragma once

#include <filesystem>

#include "core/base/system/files.h"
#include "core/compare/verdict.h"

namespace headlight {

struct CompareJob {
  /// Two files, or two folders.
  fs::path actual;
  fs::path expected;
  /// The tolerance, to which `amounts` have not been applied yet.
  Tolerance tolerance;
  /// The values of --tolerance, for Tolerance::setAmounts. If all files hold floats, a whole number applies
  /// to them too.
  std::vector<Amount> amounts;
  /// Keep a failure's pictures in its verdict, for a report.
  bool keepsFailures = false;
  /// Where to write the diff image; empty for nowhere. For folders it is a folder, with an image for each
  /// pair.
  fs::path diff;
  /// The reports that the caller will write afterwards.
  std::vector<Destination> reports;
};

/// Throws InputError if there is nothing to compare.
Report compareFiles(CompareJob job, Files& files, Log& log);

}  // namespace headlight
