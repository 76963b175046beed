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
  /// What a white pbr surface reflects of it, unshadowed. See surface/incident_light.glsl.
  vec3 reflectedAt(const RayStart& surface) const;
  /// To a place on the light, as it is seen from the start: `point` is in the unit square.
  Ray shadowRay(const RayStart& start, vec2 point) const;

 private:
  Light source_;
  vec3 position_;
  double scale_;
  float outerCosine_;
  float coneWidth_;
  /// Of its rim, seen from afar or with no size given.
  float slope_;
};

}  // namespace headlight
