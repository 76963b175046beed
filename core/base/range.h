#pragma once

#include <cmath>

namespace headlight {

/// The values that make sense for a number, and how to say so.
struct Range {
  double least = -HUGE_VAL;
  double most = HUGE_VAL;
  const char* inWords = "";

  static constexpr double tiny = 1e-300;
  static constexpr Range positive() { return {tiny, HUGE_VAL, "above 0"}; }
  static constexpr Range notNegative() { return {0, HUGE_VAL, "of 0 or more"}; }
  static constexpr Range unit() { return {0, 1, "from 0 to 1"}; }
};

}  // namespace headlight
