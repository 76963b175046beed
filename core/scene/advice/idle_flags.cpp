#include "core/scene/advice/idle_flags.h"

#include "core/base/text/strings.h"

namespace headlight {
namespace {

struct IdleKeys {
  std::string_view keys;
  bool holds;
  std::string_view reason;
};

/// Drawn as points, they look like any cloud.
bool mayHaveSplats(const Object& object) {
  return object.model && (object.model->hasSplats() || object.model->count(Topology::Points) > 0);
}

std::vector<IdleKeys> idleKeysOf(const ShotList& shots, const ShotUse& use) {
  const Scene& scene = shots.scene();
  const Frame frame = shots.frame(0, PoseDetail::Nodes);
  std::set<const ShadingModel*> shadings;
  const void* last = nullptr;
  for (const Draw& draw : frame.draws) {
    if (draw.mesh->gaussians || std::exchange(last, draw.surfaces.get()) == draw.surfaces.get()) continue;
    for (const Surface& surface : *draw.surfaces) shadings.insert(surface.shading);
  }
  const auto noneThat = [&](auto trait) {
    return !shadings.empty() && std::none_of(shadings.begin(), shadings.end(), std::mem_fn(trait));
  };
  const bool hasOnlySplats = frame.hasSplats() && shadings.empty();
  const CalibratedCamera* listed = shots.shot(0).camera.get();
  const bool firstIsPoint = !scene.lights.empty() && scene.lights[0].type == LightType::Point;
  return {
      {"image.samples image.background shading.specular shading.component shading.exposure shading.tone_map "
       "lights.0.direction effects.shadows effects.occlusion effects.ground effects.outline "
       "environment.source effects.soft_shadows effects.wireframe effects.ground_strength "
       "effects.ground_softness shading.shader",
       !use.drawsColor, "--pass leaves the colour out"},
      {"objects.0.material.diffuse", !use.drawsColor && !use.readsMaterials, "--pass leaves the colour out"},
      {"camera camera.azimuth camera.elevation camera.zoom camera.fov camera.projection camera.position "
       "camera.target camera.up camera.height camera.matrix camera.intrinsics camera.convention",
       listed != nullptr, "the cameras come from --from-cameras"},
      {"image.size", listed != nullptr && listed->intrinsics.size, "each camera has its own size"},
      {"camera.fov camera.height", scene.camera.intrinsics.has_value(), "the camera has 'intrinsics'"},
      {"camera.convention", !scene.camera.matrix, "the camera has no 'matrix'"},
      {"objects.0.splats", !mayHaveSplats(scene.objects[0]), "the model has no splats"},
      {"image.samples shading.model shading.specular shading.component shading.shader shading.textures "
       "lights.0.direction effects.shadows effects.soft_shadows effects.occlusion effects.outline "
       "effects.wireframe",
       hasOnlySplats, "splats bring their own light, and have no edges"},
      {"shading.exposure shading.tone_map environment.source",
       hasOnlySplats && !scene.settings.environment.isVisible, "splats bring their own light"},
      {"shading.tone_map", scene.settings.keepsLight, "an .exr holds the light before the tone map"},
      {"camera.azimuth camera.elevation", shots.shot(0).angles.has_value(),
       "views are spread over the whole sphere; see --hemisphere and --seed"},
      {"shading.model shading.specular shading.component", shadings == std::set{&userShadingModel},
       "a shader takes the place of the lighting model"},
      {"camera.fov", scene.camera.orthographic, "the camera is orthographic; see --zoom"},
      {"duration", !use.lasts && !scene.changesWithTime,
       "nothing moves with time, and it sets neither the number of frames nor their rate here"},
      {"objects.0.material.texture", !scene.settings.textures, "textures are off"},
      {"image.background", scene.settings.environment.isVisible, "the environment is shown in its place"},
      {"lights.0.direction", firstIsPoint, "the first light is a point light"},
      {"effects.ground_strength effects.ground_softness effects.ground_framed",
       !scene.settings.effects.ground, "the ground is off; see --ground"},
      {"effects.wireframe_color", !scene.settings.effects.wireframe,
       "there is no wireframe; see --wireframe"},
      {"lights.0.size", !scene.settings.effects.softShadows, "only soft shadows use it; see --soft-shadows"},
      {"effects.shadows effects.soft_shadows lights.0.direction shading.specular",
       noneThat(&ShadingModel::isLit), "nothing is lit"},
      {"effects.occlusion", noneThat(&ShadingModel::hasAmbientTerm), "the shading model has no such term"},
      {"shading.specular", noneThat(&ShadingModel::hasSpecularTerm), "the shading model has no such term"},
      {"shading.exposure shading.tone_map",
       noneThat(&ShadingModel::isPhysical) && !scene.settings.environment.isVisible,
       "nothing is drawn with pbr; see --shading"}};
}

}  // namespace

std::vector<std::string> idleOverrides(const std::vector<Override>& overrides, const ShotList& shots,
                                       const ShotUse& use) {
  std::vector<std::string> notes;
  if (overrides.empty()) return notes;
  const std::vector<IdleKeys> rules = idleKeysOf(shots, use);
  for (const Override& change : overrides) {
    const auto rule = std::find_if(rules.begin(), rules.end(), [&](const IdleKeys& each) {
      return each.holds && isOneOf(change.key, each.keys);
    });
    if (rule != rules.end()) notes.push_back(idleFlagNote(change.value.where.file, rule->reason));
  }
  return notes;
}

}  // namespace headlight
