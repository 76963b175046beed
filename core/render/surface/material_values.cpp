#include "core/render/surface/material_values.h"

#include "core/image/color.h"

namespace headlight {

MaterialValues::MaterialValues(const Material& material, bool hasVertexColors, bool isPbr,
                               const Frame& frame) {
  const auto ifShown = [shown = frame.settings.component](Component term, const vec3& color) {
    return shown == Component::All || shown == term ? color : vec3(0);
  };
  const vec3 diffuse = material.diffuseOf(hasVertexColors);
  const vec3 emission = srgbToLinear(material.emissive) * material.emissiveStrength;
  if (isPbr) {
    const MetallicRoughness finish = metallicRoughnessOf(material, diffuse);
    packed[0] = vec4(srgbToLinear(finish.base), material.opacity);
    packed[1] = vec4(finish.metallic, finish.roughness, material.occlusionStrength, 0);
    packed[2] = vec4(ifShown(Component::All, emission), 0);
    return;
  }
  ambient = ifShown(Component::Ambient, material.ambient.value_or(diffuse));
  packed[0] = vec4(ifShown(Component::Diffuse, diffuse), material.opacity);
  packed[1] = vec4(ifShown(Component::Specular, material.specular), material.shininess);
  packed[2] = vec4(ifShown(Component::All, linearToSrgb(emission)), material.textureMix);
  packed[3] = vec4(ambient * frame.ambient, 0);
}

}  // namespace headlight
