#include "core/geometry/nearest_triangles.h"

namespace headlight {

Nearest NearestTriangles::find(const dvec3& point, uint32_t guess) const {
  return search(point, {guess, glm::distance(point, soup_[guess].closestPoint(point))}, nullptr);
}

Nearest NearestTriangles::findAccepted(const dvec3& point, double radius,
                                       const std::function<bool(uint32_t)>& accepts) const {
  const Nearest found = search(point, {.distance = radius}, accepts);
  return found.distance < radius ? found : Nearest();
}

Nearest NearestTriangles::search(const dvec3& point, Nearest best,
                                 const std::function<bool(uint32_t)>& accepts) const {
  const dvec3 stored = (point - soup_.origin) / soup_.scale;
  // From this far away all triangles are equally near, and Embree's squares would overflow.
  if (largest(glm::abs(stored)) > 1e12) return best;
  const double rounding = 1e-7 * largest(glm::abs(stored));
  const auto radius = [&] {
    return static_cast<float>(std::min(0.999 * best.distance / soup_.scale + rounding, 1e15));
  };
  const auto visit = [&](uint32_t triangle) {
    const double distance = glm::distance(point, soup_[triangle].closestPoint(point));
    if (distance < best.distance && (!accepts || accepts(triangle))) best = {triangle, distance};
    return radius();
  };
  bvh_.forEachNear(stored, radius(), std::cref(visit));
  return best;
}

}  // namespace headlight
