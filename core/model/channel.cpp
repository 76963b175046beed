#include "core/model/channel.h"

#include <algorithm>
#include <glm/gtc/quaternion.hpp>

namespace headlight {

std::vector<double> Channel::at(double time) const {
  const bool isSpline = interpolation == Interpolation::CubicSpline;
  const size_t stride = values.size() / times.size();
  const size_t width = isSpline ? stride / 3 : stride;
  const auto valueOf = [&](size_t key) { return values.data() + key * stride + (isSpline ? width : 0); };

  // Compared as a float, a time of 0.1 has reached the key that a file has at 0.1.
  const auto next = static_cast<size_t>(
      std::upper_bound(times.begin(), times.end(), static_cast<float>(time)) - times.begin());
  const float* from = valueOf(next == 0 ? 0 : next - 1);
  std::vector<double> result(from, from + width);
  if (next == 0 || next == times.size() || interpolation == Interpolation::Step) return result;

  const float* to = valueOf(next);
  const double span = double{times[next]} - times[next - 1];
  const double t = std::max((time - times[next - 1]) / span, 0.0);
  if (isRotation && !isSpline) {
    // glm::slerp goes the short way round.
    const glm::dquat turn =
        glm::slerp(glm::dquat(from[3], from[0], from[1], from[2]), glm::dquat(to[3], to[0], to[1], to[2]), t);
    return {turn.x, turn.y, turn.z, turn.w};
  }
  for (size_t i = 0; i < width; ++i) {
    result[i] = glm::mix<double>(from[i], to[i], isSpline ? t * t * (3 - 2 * t) : t);
    if (isSpline) result[i] += span * t * (t - 1) * ((t - 1) * (from + width)[i] + t * (to - width)[i]);
  }
  return result;
}

}  // namespace headlight
