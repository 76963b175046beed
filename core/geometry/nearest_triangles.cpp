#include "core/geometry/nearest_triangles.h"

#include <tuple>

namespace headlight {

Nearest NearestTriangles::find(const dvec3& point, uint32_t guess) const {
  return search(point, {guess, soup_[guess].distanceTo(point)}, nullptr);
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
  const auto radiusOf = [&](double distance) {
    return static_cast<float>(std::min(0.999 * distance / soup_.scale + rounding, 1e15));
  };
  const vec3 place = stored;
  float radius = radiusOf(best.distance);
  const auto visit = [&](uint32_t triangle) {
    // Embree hands over all the triangles of a leaf, and most of them are ruled out by their own boxes.
    const glm::uvec3& corners = soup_.triangles[triangle];
    const auto [a, b, c] =
        std::tie(soup_.positions[corners.x], soup_.positions[corners.y], soup_.positions[corners.z]);
    const vec3 gap = place - glm::clamp(place, glm::min(a, glm::min(b, c)), glm::max(a, glm::max(b, c)));
    if (glm::dot(gap, gap) > radius * radius) return radius;
    const double distance = soup_[triangle].distanceTo(point);
    if (distance >= best.distance || (accepts && !accepts(triangle))) return radius;
    best = {triangle, distance};
    return radius = radiusOf(distance);
  };
  bvh_.forEachNear(place, radius, std::cref(visit));
  return best;
}

}  // namespace headlight
