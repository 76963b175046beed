#include "core/formats/gltf/attachments.h"

#include "core/image/color.h"

namespace headlight::gltf {

const Json& lightAt(const File& file, size_t index) {
  return file.root().at("extensions").at("KHR_lights_punctual").at("lights").at(index);
}

ModelLight readLight(const Json& json, size_t node) {
  using enum LightType;
  const Json& type = member(json, "type");
  const Json& spot = member(json, "spot");
  const double outer = std::clamp(glm::degrees(real(spot, "outerConeAngle", pi / 4)), 0.0, 90.0);
  const double range = real(json, "range", 0);
  return {.type = type == "directional" ? Directional
                  : type == "spot"      ? Spot
                                        : Point,
          .node = node,
          .color = linearToSrgb(vectorIn(json, "color", vec3(1))),
          // A white diffuse surface turns an illuminance of π into a luminance of 1.
          .intensity = real(json, "intensity", 1) / pi,
          .range = range > 0 ? range : HUGE_VAL,
          .innerDegrees = std::clamp(glm::degrees(real(spot, "innerConeAngle", 0)), 0.0, outer),
          .outerDegrees = outer};
}

void readLens(const Json& json, ModelCamera& camera) {
  camera.fovDegrees = glm::degrees(real(member(json, "perspective"), "yfov", 0.7));
  double aspect = real(member(json, "perspective"), "aspectRatio", 0);
  if (member(json, "type") == "orthographic") {
    camera.height = 2 * std::abs(real(member(json, "orthographic"), "ymag", 1));
    aspect = 2 * std::abs(real(member(json, "orthographic"), "xmag", 0)) / *camera.height;
  }
  if (aspect > 0 && std::isfinite(aspect)) camera.aspect = aspect;
}

}  // namespace headlight::gltf
