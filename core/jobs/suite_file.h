#pragma once

#include "core/document/document.h"
#include "core/document/keys.h"
#include "core/image/compare.h"

namespace headlight {

struct SuiteCase {
  Location where;
  /// A relative path with no "..", so that its golden is inside the goldens folder.
  std::string name;
  /// As written: relative to the suite's folder.
  std::string input;
  /// The defaults' words, then its own.
  std::vector<std::string> args;
  Tolerance tolerance;
};

struct Suite {
  fs::path folder;
  fs::path goldens;
  std::vector<SuiteCase> cases;
};

/// The root of all of a suite file's keys.
const Section& suiteKeys();

/// Throws InputError.
Suite readSuite(const fs::path& path);

}  // namespace headlight
