#pragma once

#include <string>
#include <vector>

#include "core/base/math.h"

namespace headlight {

/// The keyframes of one property of one node.
struct Channel {
  enum class Property { Translation, Rotation, Scale, MorphWeights };
  enum class Interpolation { Step, Linear, CubicSpline };

  size_t node = 0;
  Property property = Property::Translation;
  Interpolation interpolation = Interpolation::Linear;
  /// In seconds. There is at least one, and they never fall.
  std::vector<float> times;
  /// Key after key. A rotation is a quaternion x, y, z, w. A spline's key is an in-tangent, a value and an
  /// out-tangent.
  std::vector<float> values;

  /// By glTF 2.0, appendix C. The first and the last key hold beyond the ends.
  std::vector<double> at(double time) const;
};

struct Clip {
  std::string name;
  std::vector<Channel> channels;

  double duration() const;
};

}  // namespace headlight
