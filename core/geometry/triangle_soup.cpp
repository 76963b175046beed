#include "core/geometry/triangle_soup.h"

namespace headlight {

dvec3 Triangle::closestPoint(const dvec3& point) const {
  const dvec3 up = normal();
  const double upSquared = glm::dot(up, up);
  // The closest point lies on an edge that the point is outside of, or else on the face.
  dvec3 closest(0);
  double least = HUGE_VAL;
  for (size_t i = 0; i < 3; ++i) {
    const dvec3 edge = corners[(i + 1) % 3] - corners[i];
    const dvec3 offset = point - corners[i];
    if (glm::dot(glm::cross(edge, offset), up) > 0) continue;
    const double along = glm::dot(offset, edge);
    const dvec3 step = along > 0 ? edge * std::min(along / glm::dot(edge, edge), 1.0) : dvec3(0);
    const double squared = glm::dot(offset - step, offset - step);
    if (squared >= least) continue;
    least = squared;
    closest = corners[i] + step;
  }
  return least < HUGE_VAL ? closest : point - up * (glm::dot(point - corners[0], up) / upSquared);
}

dvec3 Triangle::facing(double error) const {
  const double twiceArea = 2 * area();
  return twiceArea > 2 * error * largest(edgeLengths()) ? normal() / twiceArea : dvec3(0);
}

}  // namespace headlight
