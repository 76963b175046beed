#pragma once

#include "core/compare/comparison.h"

namespace headlight {

/// The PNGs that show how two pictures differ. Any may be empty.
struct Evidence {
  /// In a suite, the part of the golden's name that follows the case's name.
  std::string suffix;
  std::string expectedPng, actualPng, diffPng;

  auto members() { return std::tie(suffix, expectedPng, actualPng, diffPng); }
};

/// The result of comparing two files, with all their frames.
struct Judgement {
  bool matches = false;
  std::string message;
  /// The comparison of the first frame that differs, or else of the first frame.
  std::optional<Comparison> comparison;
  Evidence evidence;
};

struct JudgeOptions {
  Content content = Content::Any;
  /// A failure keeps the expected picture, the actual one and the diff.
  bool keepsFailure = false;
  /// The diff is made whatever the result.
  bool keepsDiff = false;
};

/// Throws InputError.
Judgement judge(FrameReader& actual, FrameReader& expected, const Tolerance& tolerance,
                const JudgeOptions& options);

}  // namespace headlight
