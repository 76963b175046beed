#pragma once

#include <vector>

namespace headlight {

/// The keyframes of some numbers that change together, as glTF has them.
struct Channel {
  enum class Interpolation { Step, Linear, CubicSpline };

  Interpolation interpolation = Interpolation::Linear;
  /// The numbers are a quaternion x, y, z, w.
  bool isRotation = false;
  /// The keys' times in seconds. There is at least one, and they never fall.
  std::vector<float> times;
  /// The values come key after key. A spline's key is an in-tangent, a value and an out-tangent.
  std::vector<float> values;

  /// Interpolates by glTF 2.0, appendix C. The first and the last key hold beyond the ends.
  std::vector<double> at(double time) const;
};

}  // namespace headlight
