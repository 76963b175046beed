#pragma once

#include "core/scene/frame.h"
#include "core/trace/directions.h"

namespace headlight {

/// A Light in the space of a RayScene.
class RayLight {
 public:
  RayLight(const Light& light, const dmat4& worldToRays);

  const Light& source() const { return source_; }

  vec3 directionFrom(const vec3& point) const;
  /// Returns what a white pbr surface reflects of the light, unshadowed.
  vec3 reflectedAt(const RayStart& surface) const;
  /// A ray to a place on the light, which `point` picks from the unit square.
  Ray shadowRay(const RayStart& start, vec2 point) const;

 private:
  Light source_;
  vec3 position_;
  double scale_;
  vec3 coneRamp_;
  /// The tangent of the angle to the light's rim, for a directional light or one with no size given.
  float slope_;
};

}  // namespace headlight
