#include "core/scene/material_values.h"

#include "core/image/color.h"

namespace headlight {

MaterialValues valuesOf(const Material& material, bool hasVertexColors, bool isLinear, Component shown) {
  MaterialValues values;
  const auto value = [&](Parameter parameter) -> vec3& { return values[parameter.index()]; };
  for (const Parameter parameter : Parameter::all()) value(parameter) = material.color(parameter);
  value("diffuse") = material.diffuseOf(hasVertexColors);
  if (!material.has("ambient")) value("ambient") = value("diffuse");
  // Where a pass has no place for partial coverage, a surface counts if it is at least half opaque.
  if (material.alphaMode != AlphaMode::Mask) value("alphaCutoff") = vec3(0.5F);
  const vec3 emission =
      shown == Component::All ? srgbToLinear(value("emissive")) * value("emissiveStrength") : vec3(0);

  const MetallicRoughness pbr = metallicRoughnessOf(material, value("diffuse"));
  value("metallic") = vec3(pbr.metallic);
  value("roughness") = vec3(pbr.roughness);
  if (isLinear) {
    value("diffuse") = pbr.base;
    for (const Parameter parameter : Parameter::all()) {
      // The other lobes' default colours are black or white.
      const bool mayDiffer = parameter->lobe == Lobe::Core || material.has(parameter);
      if (parameter->type == ParameterType::Color && mayDiffer)
        value(parameter) = srgbToLinear(value(parameter));
    }
  } else if (shown != Component::All) {
    if (shown != Component::Ambient) value("ambient") = vec3(0);
    if (shown != Component::Diffuse) value("diffuse") = vec3(0);
    if (shown != Component::Specular) value("specular") = vec3(0);
  }
  value("emissive") = isLinear ? emission : linearToSrgb(emission);
  return values;
}

}  // namespace headlight
