#include "core/shots/ground_shadow.h"

#include "core/scene/pose.h"

namespace headlight {

Placement groundShadowRim(const std::vector<Placement>& casters, double softness) {
  const Bounds straight = boundsOf(casters);
  Bounds slanted;
  for (const Placement& caster : casters)
    slanted.add(boundsOf(caster.extent(), rotation(1, 45) * caster.toWorld));
  // The reach is 1.5 standard deviations of the widest blur in render/realtime/effects/ground.cpp.
  const double reach = 0.24 * softness * groundShadowScale(straight);
  // Side i faces i · 45° from +X towards +Z.
  const std::array sides = {straight.max.x,  slanted.max.x,  straight.max.z,  slanted.max.z,
                            -straight.min.x, -slanted.min.x, -straight.min.z, -slanted.min.z};
  std::vector<dvec3> corners;
  for (size_t i = 0; i < sides.size(); ++i) {
    const double out = sides[i] + reach;
    const double along = (sides[(i + 1) % sides.size()] + reach) * std::numbers::sqrt2 - out;
    corners.push_back(
        transformPoint(rotation(1, -45.0 * static_cast<double>(i)), {out, straight.min.y, along}));
  }
  const auto rim = std::make_shared<Mesh>();
  rim->setPositions(corners);
  for (const vec3& position : rim->positions) rim->bounds.add(dvec3(position));
  return {rim, translation(rim->origin)};
}

}  // namespace headlight
