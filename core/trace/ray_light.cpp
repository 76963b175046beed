#include "core/trace/ray_light.h"

#include "core/bsdf/falloff.h"
#include "core/scene/lights.h"

namespace headlight {

RayLight::RayLight(const Light& light, const dmat4& worldToRays)
    : source_(light),
      position_(glm::clamp(transformPoint(worldToRays, light.position), -1e15, 1e15)),
      scale_(worldToRays[0][0]),
      coneRamp_(light.coneRamp()),
      slope_(static_cast<float>(std::tan(glm::radians(std::min(light.size.value_or(5), 179.0) / 2)))) {}

vec3 RayLight::directionFrom(const vec3& point) const {
  return source_.type == LightType::Directional ? vec3(-source_.direction) : unitOrZero(position_ - point);
}

vec3 RayLight::reflectedAt(const RayStart& surface) const {
  const vec3 direction = directionFrom(surface.position);
  const vec3 color = source_.linearDiffuse * std::max(glm::dot(surface.normal, direction), 0.0F);
  if (source_.type == LightType::Directional) return color;
  const double d = glm::distance(position_, surface.position) / scale_;
  return color * static_cast<float>(falloffAt(source_.attenuation, d)) *
         glsl::rangeFalloff(static_cast<float>(d / source_.range)) *
         glsl::coneFalloff(coneRamp_, glm::dot(direction, vec3(-source_.direction)));
}

Ray RayLight::shadowRay(const RayStart& start, vec2 point) const {
  const bool isLocal = source_.type != LightType::Directional;
  const float distance = isLocal ? std::max(glm::distance(position_, start.position), 1e-12F) : HUGE_VALF;
  // A point or spot light is a ball, whose rim is seen at the angle that has this sine.
  const auto sine = static_cast<float>(std::min(source_.size.value_or(0) * scale_ / 2 / distance, 0.99));
  const float slope = isLocal && source_.size ? sine / std::sqrt(1 - sine * sine) : slope_;
  const vec3 centre = directionFrom(start.position);
  Ray ray = start.towards(glm::normalize(frameAround(centre == vec3(0) ? start.normal : centre) *
                                         vec3(inUnitDisc(point) * slope, 1)));
  ray.far = std::max(distance * (1 - sine) - 2 * start.clearance, 0.0F);
  return ray;
}

}  // namespace headlight
