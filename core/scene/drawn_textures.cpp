#include "core/scene/drawn_textures.h"

#include "core/scene/surfaces.h"

namespace headlight {
namespace {

bool mayShow(Parameter map, const Surface& surface, const Settings& settings, SceneUse use) {
  // Every pass has the colour map's holes, and one has the normals.
  if (map == "diffuse" || map == "opacity" || map == "normal") return true;
  if (use == SceneUse::Passes) return false;
  // Rays bounce off any surface as if it were pbr.
  return surface.shading->isPhysical() || settings.effects.softShadows || map == "specular" ||
         map == "emissive";
}

}  // namespace

std::set<const TextureImage*> drawnTextures(const Scene& scene, SceneUse use, bool readsMaterials) {
  std::set<const TextureImage*> drawn;
  for (const Object& object : scene.objects) {
    if (!object.isDrawn() || !object.model->hasUvs()) continue;
    for (const Surface& surface : surfacesOf(scene, object, object.model->rest, 0)) {
      for (const auto& [parameter, map] : surface.material.maps) {
        if ((readsMaterials && parameter->lobe == Lobe::Core) ||
            mayShow(parameter, surface, scene.settings, use))
          drawn.insert(map.image.get());
      }
    }
  }
  return drawn;
}

}  // namespace headlight
