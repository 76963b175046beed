#include "core/scene/drawn_textures.h"

#include "core/scene/surfaces.h"

namespace headlight {
namespace {

bool mayShow(Parameter map, const Surface& surface, const Settings& settings, SceneUse use) {
  // Every AOV has the colour map's holes, and the normal AOV has the normal map.
  if (map == "diffuse" || map == "opacity" || map == "normal") return true;
  if (use == SceneUse::Aovs) return false;
  // Rays bounce off any surface as if it were pbr.
  return surface.shading->isPhysical() || settings.effects.softShadows || map == "specular" ||
         map == "emissive";
}

bool showsInMaterialPass(Parameter map, const std::vector<const Aov*>& aovs) {
  return map->lobe == Lobe::Core && std::ranges::any_of(aovs, &Aov::readsMaterial);
}

/// Whether the picture is incomplete without this map. mayShow may say yes needlessly, since that only costs
/// the time to decode one.
bool wouldShow(Parameter map, const Surface& surface, const Scene& scene, const Object& object, SceneUse use,
               const std::vector<const Aov*>& aovs) {
  if (showsInMaterialPass(map, aovs)) return true;
  if (map == "normal" && std::ranges::count(aovs, aovNamed("normal")) > 0) return true;
  const Material& material = surface.material;
  if (map == "opacity") return use == SceneUse::Picture || material.alphaMode != AlphaMode::Opaque;
  // An AOV has the holes of a colour map. Only a pbr material says that its map has some.
  if (map == "diffuse")
    return use == SceneUse::Picture || (material.alphaMode != AlphaMode::Opaque && material.hasPbrValues());
  // With the map, a material whose shading is `auto` might have been pbr.
  return use == SceneUse::Picture && surface.shading->isLit &&
         (scene.shadingOf(object) == nullptr || mayShow(map, surface, scene.settings, use));
}

}  // namespace

std::set<const TextureImage*> drawnTextures(const Scene& scene, SceneUse use,
                                            const std::vector<const Aov*>& aovs) {
  std::set<const TextureImage*> drawn;
  for (const Object& object : scene.objects) {
    if (!object.model) continue;
    // Framing asks whether the model's own colour maps are wholly clear, even where they are not drawn.
    const bool keepsColorMaps = !scene.shaderOf(object) && !object.material.images.contains("diffuse");
    for (const Material& own : object.model->materials) {
      if (keepsColorMaps && own.alphaMode != AlphaMode::Opaque) drawn.insert(own.map("diffuse").image.get());
    }
    if (!object.isDrawn() || !object.model->hasUvs()) continue;
    for (const Surface& surface : surfacesOf(scene, object, object.model->rest, 0)) {
      for (const auto& [parameter, map] : surface.material.maps) {
        if (showsInMaterialPass(parameter, aovs) || mayShow(parameter, surface, scene.settings, use))
          drawn.insert(map.image.get());
      }
    }
  }
  return drawn;
}

void reportLostMaps(const Scene& scene, SceneUse use, const std::vector<const Aov*>& aovs, Log& log) {
  if (use == SceneUse::Summary || log.warnings().empty()) return;
  for (const Object& object : scene.objects) {
    if (!object.isDrawn()) continue;
    const std::vector<Surface> surfaces = surfacesOf(scene, object, object.model->rest, 0);
    std::set<uint32_t> used;
    for (const ModelMesh& each : object.model->meshes) {
      for (const Primitive& primitive : each.mesh->primitives) used.insert(primitive.material);
    }
    for (const uint32_t index : used) {
      for (const auto& [map, warning] : surfaces[index].material.lostMaps) {
        if (wouldShow(map, surfaces[index], scene, object, use, aovs)) log.lose({}, "{}", warning);
      }
    }
  }
}

}  // namespace headlight
