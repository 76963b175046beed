#pragma once

#include <vector>

#include "core/base/math.h"

namespace headlight {

/// One number over time, as a modelling tool's graph editor has it.
struct Curve {
  enum class Interpolation { Step, StepToNext, Linear, Bezier };

  /// Points are (seconds, value).
  struct Key {
    dvec2 point{0};
    /// How the curve runs from this key to the next.
    Interpolation interpolation = Interpolation::Linear;
    /// The Bézier handles towards the key before and the key after, measured from `point`.
    dvec2 in{0};
    dvec2 out{0};
  };

  /// There is at least one key, and their times never fall.
  std::vector<Key> keys;

  /// The first and the last key hold beyond the ends.
  double at(double time) const;
};

}  // namespace headlight
