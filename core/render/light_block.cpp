#include "core/render/light_block.h"

namespace headlight {
namespace {

struct PackedLight {
  vec4 position, toSource, attenuation, cone, ambient, diffuse, specular;
};

/// The cone's factor as a line in cos θ.
vec4 coneLine(const Light& light) {
  if (light.type != LightType::Spot) return {0, 1, 0, 0};
  const double outer = std::cos(glm::radians(light.cutoffDegrees));
  // A hard edge is a ramp about as narrow as a float can tell.
  const double width = std::max(std::cos(glm::radians(light.innerDegrees)) - outer, 1e-7);
  return {1 / width, -outer / width, 0, 0};
}

PackedLight pack(const Light& light, const View& view) {
  const double unit = view.worldUnitsPerViewUnit();
  return {.position = view.worldToView() * dvec4(light.position, 1),
          .toSource = glm::normalize(view.worldToView() * dvec4(-light.direction, 0)),
          .attenuation = vec4(light.attenuation * dvec3(1, unit, unit * unit), 0),
          .cone = coneLine(light),
          .ambient = vec4(light.ambient, 0),
          .diffuse = vec4(light.diffuse, 0),
          .specular = vec4(light.specular, 0)};
}

}  // namespace

LightLayout LightBlock::upload(const Frame& frame, const View& view) {
  LightLayout layout;
  std::vector<PackedLight> packed;
  for (const bool directional : {true, false}) {
    for (const Light& light : frame.lights) {
      if ((light.type == LightType::Directional) != directional) continue;
      if (&light == frame.lights.data()) layout.first = layout.count;
      packed.push_back(pack(light, view));
      ++layout.count;
      if (directional) layout.directional = layout.count;
      if (light.specular != vec3(0)) layout.withHighlight = layout.count;
    }
  }
  packed.push_back({});
  buffer_ = gl::makeBuffer<PackedLight>(GL_UNIFORM_BUFFER, packed);
  glBindBufferBase(GL_UNIFORM_BUFFER, binding, buffer_.id());
  return layout;
}

}  // namespace headlight
