#pragma once

#include "core/compare/comparison.h"

namespace headlight {

/// The PNGs that show how two pictures differ. Any may be empty.
struct Evidence {
  /// Of a suite's golden: what follows the case's name.
  std::string suffix;
  std::string expectedPng, actualPng, diffPng;

  auto members() { return std::tie(suffix, expectedPng, actualPng, diffPng); }
};

/// Of two files, with all their frames.
struct Judgement {
  bool matches = false;
  std::string message;
  /// Of the first frame that differs, or else of the first.
  std::optional<Comparison> comparison;
  Evidence evidence;
};

struct JudgeOptions {
  Content content = Content::Any;
  /// A failure gets all its evidence.
  bool keepsFailure = false;
  /// The diff is made whatever the result.
  bool keepsDiff = false;
};

/// Throws InputError.
Judgement judge(FrameReader& actual, FrameReader& expected, const Tolerance& tolerance,
                const JudgeOptions& options);

}  // namespace headlight
