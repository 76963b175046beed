#include "core/model/node.h"

#include <glm/gtc/quaternion.hpp>

namespace headlight {

Trs Trs::of(const dmat4& matrix) {
  dmat3 axes(matrix);
  dvec3 lengths(glm::length(axes[0]), glm::length(axes[1]), glm::length(axes[2]));
  if (glm::determinant(axes) < 0) lengths.x = -lengths.x;
  for (int i = 0; i < 3; ++i) axes[i] = lengths[i] != 0 ? axes[i] / lengths[i] : dmat3(1)[i];
  const glm::dquat turn = glm::quat_cast(axes);
  return {matrix[3], {turn.x, turn.y, turn.z, turn.w}, lengths};
}

dmat4 Trs::matrix() const {
  const glm::dquat turn(rotation.w, rotation.x, rotation.y, rotation.z);
  return headlight::translation(translation) * glm::mat4_cast(glm::normalize(turn)) * scaling(scale);
}

}  // namespace headlight
