#include "core/scene/surfaces.h"

namespace headlight {
namespace {

const ShadingModel* shadingFor(const Scene& scene, const Object& object, const Material& material) {
  const ShadingModel* model = scene.shadingOf(object);
  if (model == nullptr && material.unlit) return &gltfUnlitModel;
  if (model == nullptr) model = material.hasPbrValues() ? shadingModel("pbr") : shadingModel("phong");
  if (model->needsLights && scene.lights.empty()) model = shadingModel("unlit");
  return material.unlit && !model->isLit ? &gltfUnlitModel : model;
}

/// Makes glass translucent for a model that cannot refract. Drawn opaque, it would hide what is behind it.
void standInForGlass(Material& material) {
  if (material.number("transmission") == 0 || material.map("transmission")) return;
  material.alphaMode = AlphaMode::Blend;
  material.set("opacity", material.number("opacity") * (1 - 0.75F * material.number("transmission")));
}

/// Returns the matte material of `materials: plain`. A material that was wholly clear stays so.
Material plainInPlaceOf(const Material& own) {
  Material plain;
  plain.set("shininess", 0);
  plain.frontOnly = own.frontOnly;
  plain.takesVertexColors = false;
  if (own.alphaMode != AlphaMode::Opaque && own.number("opacity") == 0) plain.set("opacity", 0);
  return plain;
}

/// Black rises to the level, and colours up to twice as light rise by less and less, keeping their hue.
void liftBlack(Material& material, float level) {
  const vec3 color = glm::max(material.color("diffuse"), 0.0F);
  const float shortfall = 1 - largest(color) / (2 * level);
  if (shortfall <= 0 || material.map("diffuse") || metallicRoughnessOf(material, color).metallic > 0.5F)
    return;
  const vec3 lifted = color + (color + 0.1F) / (largest(color) + 0.1F) * level * shortfall * shortfall;
  material.set("diffuse", lifted);
  if (material.has("ambient")) material.set("ambient", glm::max(material.color("ambient"), lifted));
}

}  // namespace

std::vector<Surface> surfacesOf(const Scene& scene, const Object& object, const ModelPose& pose,
                                double time) {
  const bool hasUvs = object.model->hasUvs();
  std::vector<Surface> surfaces;
  for (Material material : object.model->materials) {
    if (const auto changed = pose.materials.find(surfaces.size()); changed != pose.materials.end())
      material = changed->second;
    if (scene.settings.hasPlainMaterials) material = plainInPlaceOf(material);
    material.defaultColor = scene.settings.defaultColor;
    // Normalising a model changes its units, and must not change its colour.
    if (material.has("attenuationDistance"))
      material.set("attenuationDistance",
                   material.number("attenuationDistance") * glm::length(object.modelToObject[0]));
    object.material.applyTo(material, time);
    if (!scene.settings.textures || !hasUvs) material.removeMaps();
    if (scene.settings.blackLevel > 0 && material.has("diffuse") && !material.unlit)
      liftBlack(material, static_cast<float>(scene.settings.blackLevel));
    const ShadingModel* shading = shadingFor(scene, object, material);
    if (!shading->isPhysical()) standInForGlass(material);
    surfaces.push_back(
        {material, shading, scene.shaderOf(object), shading->isPhysical() ? material.lobes() : Lobes()});
  }
  return surfaces;
}

}  // namespace headlight
