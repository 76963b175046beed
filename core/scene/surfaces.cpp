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

/// For a model that cannot refract. Drawn opaque, glass would hide what it was put there to show.
void standInForGlass(Material& material) {
  if (material.number("transmission") == 0 || material.map("transmission")) return;
  material.alphaMode = AlphaMode::Blend;
  material.set("opacity", material.number("opacity") * (1 - 0.75F * material.number("transmission")));
}

}  // namespace

std::vector<Surface> surfacesOf(const Scene& scene, const Object& object, const ModelPose& pose,
                                double time) {
  const bool hasUvs = object.model->hasUvs();
  std::vector<Surface> surfaces;
  for (Material material : object.model->materials) {
    if (const auto changed = pose.materials.find(surfaces.size()); changed != pose.materials.end())
      material = changed->second;
    // Normalising a model changes its units, and must not change its colour.
    if (material.has("attenuationDistance"))
      material.set("attenuationDistance", material.number("attenuationDistance") * glm::length(object.modelToObject[0]));
    object.material.applyTo(material, time);
    if (!scene.settings.textures || !hasUvs) material.removeMaps();
    const ShadingModel* shading = shadingFor(scene, object, material);
    if (!shading->isPhysical()) standInForGlass(material);
    surfaces.push_back(
        {material, shading, scene.shaderOf(object), shading->isPhysical() ? material.lobes() : Lobes()});
  }
  return surfaces;
}

}  // namespace headlight
