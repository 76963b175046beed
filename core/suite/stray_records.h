#pragma once

#include "core/suite/case_runner.h"

namespace headlight {

/// A record in the goldens folder that none of the suite's cases has.
struct StrayRecord {
  enum class Cause { ModelIsGone, AnotherSuite };

  Cause cause = Cause::ModelIsGone;
  /// The case that the record was written for. Only its name, family, input and place in the suite are known.
  SuiteCase entry;
  /// The record and its goldens, relative to the folder.
  std::vector<std::string> files;
};

/// Lists the records of other suites, and the records that a pattern of this suite made for a model which it
/// no longer matches.
std::vector<StrayRecord> strayRecords(const Suite& suite, const std::vector<SuiteCase>& cases,
                                      const std::vector<std::string>& goldens);

/// Gives a failure for each model that is gone. With `retires`, their goldens are deleted instead.
std::vector<Verdict> judgeGoneModels(const std::vector<const StrayRecord*>& goneModels, const Suite& suite,
                                     const std::vector<SuiteCase>& cases,
                                     const std::vector<CaseOutcome>& outcomes, bool retires, Files& files);

}  // namespace headlight
