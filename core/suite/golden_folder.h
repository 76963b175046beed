#pragma once

#include "core/suite/case_runner.h"

namespace headlight {

/// The files in a suite's goldens folder.
struct GoldenFolder {
  std::vector<fs::path> used;
  std::vector<std::string> unused;
  /// The unused files that a pattern or a `vary` once made, relative to the folder.
  std::vector<std::string> orphans;
};

/// What a file's name may be without its ending. Empty for a file that is no golden or record.
std::vector<std::string> stemsOfGolden(const std::string& name);

/// `files` are relative to the folder. A case that was not drawn is taken to have any file that its name
/// allows. Throws InputError if two cases have the same golden.
GoldenFolder sortGoldens(const Suite& suite, const std::vector<std::string>& files,
                         const std::vector<SuiteCase>& cases, const std::vector<CaseOutcome>& outcomes);

}  // namespace headlight
