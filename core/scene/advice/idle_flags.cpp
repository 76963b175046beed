#include "core/scene/advice/idle_flags.h"

#include "core/base/text/strings.h"
#include "core/scene/advice/idle_conditions.h"

namespace headlight {
namespace {

struct IdleRule {
  idle::Condition condition;
  bool holds;
  std::string_view reason;
};

/// Splats that are drawn as points look like any other cloud.
bool mayHaveSplats(const Object& object) {
  return object.model && (object.model->hasSplats() || object.model->count(Topology::Points) > 0);
}

/// Where several rules hold for a key, the first gives the note.
std::vector<IdleRule> idleRulesOf(const ShotList& shots, const ShotUse& use) {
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
  const bool orbits = shots.shot(0).orbit.degrees != 0;
  const bool hasShutter = scene.camera.shutter > 0;
  return {
      {idle::NoColor, !use.drawsColor, "--pass leaves the colour out"},
      {idle::NoColorOrMaterials, !use.drawsColor && !use.readsMaterials, "--pass leaves the colour out"},
      {idle::ListedCameras, listed != nullptr, "the cameras come from --from-cameras"},
      {idle::ListedSizes, listed != nullptr && listed->intrinsics.size, "each camera has its own size"},
      {idle::Intrinsics, scene.camera.intrinsics.has_value(), "the camera has 'intrinsics'"},
      {idle::NoMatrix, !scene.camera.matrix, "the camera has no 'matrix'"},
      {idle::NoSplats, !mayHaveSplats(scene.objects[0]), "the model has no splats"},
      {idle::OnlySplats, hasOnlySplats, "splats bring their own light, and have no edges"},
      {idle::SharpSplats, hasOnlySplats && !hasShutter && !scene.camera.hasAperture(),
       "splats bring their own light, and have no edges"},
      {idle::OnlySplatLight, hasOnlySplats && !scene.settings.environment.isVisible,
       "splats bring their own light"},
      {idle::Exr, use.keepsLight, "an .exr holds the light before the tone map"},
      {idle::SpreadViews, shots.shot(0).angles.has_value(),
       "views are spread over the whole sphere; see --hemisphere and --seed"},
      {idle::UserShader, shadings == std::set{&userShadingModel},
       "a shader takes the place of the lighting model"},
      {idle::Orthographic, scene.camera.orthographic, "the camera is orthographic; see --zoom"},
      {idle::NoLens, frame.camera.lens.isOrthographic, "the camera is orthographic"},
      {idle::NoAperture, !scene.camera.hasAperture(), "the camera is a pinhole; see --aperture"},
      {idle::NoMotion, !orbits && !scene.changesWithTime, "nothing moves with time"},
      {idle::OneSample, scene.settings.samples == 1, "one sample cannot blur; see --samples"},
      {idle::NothingMoves, !use.lasts && !scene.changesWithTime && !(orbits && hasShutter),
       "nothing moves with time, and it sets neither the number of frames nor their rate here"},
      {idle::NoTextures, !scene.settings.textures, "textures are off"},
      {idle::ShownEnvironment, scene.settings.environment.isVisible, "the environment is shown in its place"},
      {idle::PointLight, firstIsPoint, "the first light is a point light"},
      {idle::NoGround, !scene.settings.effects.ground, "the ground is off; see --ground"},
      {idle::NoWireframe, !scene.settings.effects.wireframe, "there is no wireframe; see --wireframe"},
      {idle::NoSoftShadows, !scene.settings.effects.softShadows,
       "only soft shadows use it; see --soft-shadows"},
      {idle::NothingLit, noneThat(&ShadingModel::isLit), "nothing is lit"},
      {idle::NoAmbientTerm, noneThat(&ShadingModel::hasAmbientTerm), "the shading model has no such term"},
      {idle::NoSpecularTerm, noneThat(&ShadingModel::hasSpecularTerm), "the shading model has no such term"},
      {idle::NoPbr, noneThat(&ShadingModel::isPhysical) && !scene.settings.environment.isVisible,
       "nothing is drawn with pbr; see --shading"}};
}

}  // namespace

std::vector<std::string> idleOverrides(const std::vector<Override>& overrides, const Section& keys,
                                       const ShotList& shots, const ShotUse& use) {
  std::vector<std::string> notes;
  if (overrides.empty()) return notes;
  const std::vector<IdleRule> rules = idleRulesOf(shots, use);
  for (const Override& change : overrides) {
    const std::vector<std::string> steps = split(change.key, '.');
    const Key* key = keyAt(keys, steps);
    if (key == nullptr) continue;
    // The rules speak of the camera in use and of a list's first item, as flags do.
    const ValueType top = keys.find(steps[0])->value.type;
    if (steps.size() > 1 && (top == ValueType::Named || (top == ValueType::List && steps[1] != "0")))
      continue;
    const auto rule = std::ranges::find_if(
        rules, [&](const IdleRule& each) { return each.holds && (key->idleWhen & each.condition) != 0; });
    if (rule != rules.end()) notes.push_back(idleFlagNote(change.value.where.file, rule->reason));
  }
  return notes;
}

}  // namespace headlight
