#pragma once

#include "core/suite/case_runner.h"

namespace headlight {

/// The files in a suite's goldens folder.
struct GoldenFolder {
  std::vector<fs::path> used;
  std::vector<std::string> unused;
  /// Those of the unused that a pattern or a `vary` once made, relative to the folder.
  std::vector<std::string> orphans;
};

/// A case that was not drawn is taken to have any file that its name allows. Throws InputError if two cases
/// have the same golden.
GoldenFolder surveyGoldens(const Suite& suite, const std::vector<SuiteCase>& cases,
                           const std::vector<CaseOutcome>& outcomes);

}  // namespace headlight
