#include "core/model/material.h"

namespace headlight {

MetallicRoughness metallicRoughnessOf(const Material& material, const vec3& diffuse) {
  const bool hasHighlight = material.shininess > 0 && material.specular != vec3(0);
  // A classic material says "metal" by reflecting only in its highlight.
  const bool isMetal =
      !material.metallic && hasHighlight && diffuse == vec3(0) && largest(material.specular) >= 0.5F;
  // The GGX lobe of about the same width as Blinn's (Walter et al. 2007).
  const float roughness = hasHighlight ? std::pow(2 / (material.shininess + 2), 0.25F) : 1;
  return {glm::clamp(isMetal ? material.specular : diffuse, 0.0F, 1.0F),
          material.metallic.value_or(isMetal ? 1 : 0), material.roughness.value_or(roughness)};
}

}  // namespace headlight
