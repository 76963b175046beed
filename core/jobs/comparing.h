#pragma once

#include <filesystem>

#include "core/base/system/files.h"
#include "core/report/verdict.h"

namespace headlight {

namespace fs = std::filesystem;

/// Compares two images, and fills in the verdict's status and message, and with `keepsFailure` a failure's
/// pictures. Returns what diffImage needs.
std::vector<Mark> judge(Image& actual, Image& expected, const Tolerance& tolerance, bool keepsFailure,
                        Verdict& verdict);

/// The images below a folder, as sorted paths relative to it.
std::vector<std::string> imagesBelow(const fs::path& folder);

struct CompareJob {
  /// Two files, or two folders.
  fs::path actual;
  fs::path expected;
  Tolerance tolerance;
  /// Keep a failure's pictures in its verdict, for a report.
  bool keepsFailures = false;
  /// Where to write the diff image; empty for nowhere. For folders it is a folder, with an image for each
  /// pair.
  fs::path diff;
  /// What the caller will write afterwards.
  std::vector<Destination> reports;
};

/// Throws InputError if there is nothing to compare.
std::vector<Verdict> compareFiles(const CompareJob& job, Files& files, Log& log);

}  // namespace headlight
