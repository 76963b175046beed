#pragma once

#include <filesystem>

#include "core/base/log.h"
#include "core/report/verdict.h"

namespace headlight {

namespace fs = std::filesystem;

/// What to do with the pictures once they are compared.
struct Evidence {
  /// Keep a failure's pictures in its verdict, for a report.
  bool keepsFailures = false;
  /// Where to write the diff image; empty for nowhere.
  fs::path diff;
};

/// Compares two images, and fills in the verdict's status, message and pictures.
void judge(Image actual, Image expected, const Leeway& leeway, const Evidence& evidence, Verdict& verdict);

/// The images below a folder, as sorted paths relative to it.
std::vector<std::string> imagesBelow(const fs::path& folder);

struct CompareJob {
  /// Two files, or two folders.
  fs::path actual;
  fs::path expected;
  Leeway leeway;
  /// For folders, `diff` is a folder too, with an image for each pair.
  Evidence evidence;
};

/// Throws InputError if there is nothing to compare.
std::vector<Verdict> compareFiles(const CompareJob& job, Log& log);

}  // namespace headlight
