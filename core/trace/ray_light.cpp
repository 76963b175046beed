#include "core/trace/ray_light.h"

namespace headlight {
namespace {

float cosineOf(double degrees) {
  return static_cast<float>(std::cos(glm::radians(degrees)));
}

}  // namespace

RayLight::RayLight(const Light& light, const dmat4& worldToRays)
    : source_(light),
      position_(glm::clamp(transformPoint(worldToRays, light.position), -1e15, 1e15)),
      scale_(worldToRays[0][0]),
      outerCosine_(cosineOf(light.cutoffDegrees)),
      coneWidth_(std::max(cosineOf(light.innerDegrees) - outerCosine_, 1e-7F)),
      slope_(static_cast<float>(std::tan(glm::radians(std::min(light.size.value_or(5), 179.0) / 2)))) {}

vec3 RayLight::directionFrom(const vec3& point) const {
  return source_.type == LightType::Directional ? vec3(-source_.direction) : unitOrZero(position_ - point);
}

vec3 RayLight::reflectedAt(const RayStart& surface) const {
  const vec3 direction = directionFrom(surface.position);
  const vec3 color = source_.linearDiffuse * std::max(glm::dot(surface.normal, direction), 0.0F);
  if (source_.type == LightType::Directional) return color;
  const double d = glm::distance(position_, surface.position) / scale_;
  const double reach = d / source_.range;
  double share = std::max(1 - reach * reach * reach * reach, 0.0) /
                 std::max(glm::dot(source_.attenuation, dvec3(1, d, d * d)), 1e-30);
  if (source_.type == LightType::Spot) {
    const float cone =
        std::clamp((glm::dot(direction, vec3(-source_.direction)) - outerCosine_) / coneWidth_, 0.0F, 1.0F);
    share *= source_.hasSquaredCone ? cone * cone : cone;
  }
  return color * static_cast<float>(share);
}

Ray RayLight::shadowRay(const RayStart& start, vec2 point) const {
  const bool isLamp = source_.type != LightType::Directional;
  const float distance = isLamp ? std::max(glm::distance(position_, start.position), 1e-12F) : HUGE_VALF;
  // A lamp is a ball, whose rim is seen at the angle that has this sine.
  const auto sine = static_cast<float>(std::min(source_.size.value_or(0) * scale_ / 2 / distance, 0.99));
  const float slope = isLamp && source_.size ? sine / std::sqrt(1 - sine * sine) : slope_;
  const vec3 centre = directionFrom(start.position);
  Ray ray = start.towards(glm::normalize(frameAround(centre == vec3(0) ? start.normal : centre) *
                                         vec3(inUnitDisc(point) * slope, 1)));
  ray.far = std::max(distance * (1 - sine) - 2 * start.clearance, 0.0F);
  return ray;
}

}  // namespace headlight
