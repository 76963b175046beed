#include "core/shots/shot_list.h"

#include <set>

#include "core/scene/lights.h"
#include "core/scene/parts.h"
#include "core/scene/surfaces.h"

namespace headlight {
namespace {

bool looksChange(const SceneLight& light) {
  return light.color.moves() || light.intensity.moves() || light.ambient.value.moves() ||
         light.diffuse.value.moves() || light.specular.value.moves() || light.cutoff.moves() ||
         light.inner.moves();
}

bool keepsStill(const SceneLight& light) {
  const bool moves = light.space == SceneLight::Space::Camera || light.position.moves() ||
                     light.direction.moves() || (light.target && light.target->moves());
  return !moves && !looksChange(light) && !light.attenuation.moves() && !(light.size && light.size->moves());
}

bool objectsChange(const Scene& scene, const std::vector<Shot>& shots) {
  const auto changes = [](const Object& object) { return object.isAnimated() || object.material.moves(); };
  return geometryMoves(scene) || std::any_of(scene.objects.begin(), scene.objects.end(), changes) ||
         std::any_of(shots.begin(), shots.end(), [](const Shot& shot) { return shot.orbit.spinAxis; });
}

double lowestPoint(const Scene& scene, const std::vector<Shot>& shots) {
  double lowest = sweptBounds(scene).min.y;
  for (const Shot& shot : shots) {
    if (shot.spin != 0 && scene.turntable.axis != 1)
      lowest = std::min(lowest, boundsOf(framedPlacements(scene, shot.time, shot.spin)).min.y);
  }
  return lowest;
}

/// Sets the angle that a shot's orbit has reached after `part` of its `whole` length.
void turnTo(Shot& shot, double part, double whole) {
  const Turn& orbit = shot.orbit;
  const double angle =
      orbit.degrees * (orbit.bounces ? 2 * std::abs(std::remainder(part, whole)) : part) / whole;
  // A model that turns the other way looks as it does to a camera that circles it.
  if (orbit.spinAxis)
    shot.spin = -angle;
  else
    shot.turn = angle;
}

/// Whether a clip ends in another pose than it starts in.
bool jumpsBack(const Model& model) {
  Log toldAtRest;
  const ModelPose first = poseModel(model, 0, PoseDetail::Positions, toldAtRest);
  const ModelPose last = poseModel(model, model.animation->duration, PoseDetail::Positions, toldAtRest);
  const double slack = 0.01 * largest(model.rest.bounds().size());
  const auto isAlike = [&](const Instance& a, const Instance& b) {
    return std::ranges::equal(a.mesh->positions, b.mesh->positions, [&](const dvec3& from, const dvec3& to) {
      return glm::distance(transformPoint(a.toModel, from + a.mesh->origin),
                           transformPoint(b.toModel, to + b.mesh->origin)) <= slack;
    });
  };
  const auto isBack = [&](const ModelCamera& camera) {
    const dmat4& start = first.nodeToModel[camera.node];
    const dmat4& end = last.nodeToModel[camera.node];
    return glm::distance(start[3], end[3]) <= slack &&
           glm::distance(start[2], end[2]) <= 0.01 * glm::length(start[2]);
  };
  return !std::ranges::equal(first.instances, last.instances, isAlike) ||
         !std::ranges::all_of(model.cameras, isBack);
}

}  // namespace

std::vector<Shot> sequenceShots(const Scene& scene, int frames, const Turn& turn) {
  std::vector<Shot> shots;
  shots.reserve(static_cast<size_t>(frames));
  for (int i = 0; i < frames; ++i)
    turnTo(shots.emplace_back(Shot{.time = scene.duration * i / frames, .orbit = turn}), i, frames);
  return shots;
}

std::vector<Shot> viewShots(int count, double time, const ViewSpread& spread) {
  constexpr double goldenTurn = 2 - std::numbers::phi;
  // A seed turns the spiral, and slides its points along by less than half a step.
  const double start = std::fmod(spread.seed * std::numbers::sqrt2, 1);
  const double slide = std::remainder(spread.seed * std::numbers::sqrt3, 1) / 2;
  std::vector<Shot> shots;
  for (int i = 0; i < count; ++i) {
    const double height = 1 - (i + 0.5 + slide) / count * (spread.hemisphere ? 1 : 2);
    shots.push_back(
        {time, 0, dvec2(360 * std::fmod(start + i * goldenTurn, 1), glm::degrees(std::asin(height)))});
  }
  return shots;
}

ShotList::ShotList(Scene scene, std::vector<Shot> shots)
    : scene_(std::move(scene)), shots_(std::move(shots)), rig_(scene_, shots_) {
  if (scene_.settings.effects.ground) groundHeight_ = lowestPoint(scene_, shots_);
  if (!objectsChange(scene_, shots_)) steady_ = arrange(shots_[0], PoseDetail::Surfaces);
  for (size_t i = 0; i < size(); ++i) frame(i, PoseDetail::Nodes);
  if (scene_.camera.shutter > 0) planShutter();
}

void ShotList::planShutter() {
  std::set<const Model*> seen;
  std::vector<const Animation*> cutClips;
  for (const Object& object : scene_.objects) {
    const Model* model = object.model.get();
    if (object.isAnimated() && seen.insert(model).second && jumpsBack(*model))
      cutClips.push_back(&*model->animation);
  }
  for (size_t i = 0; i < size(); ++i) {
    dvec2& open = openTimes_.emplace_back(dvec2(-0.5, 0.5) * scene_.camera.shutter);
    for (const Animation* clip : cutClips) {
      const double played = clip->timeInClip(shots_[i].time);
      open = glm::clamp(open, -played, std::max(clip->duration * (1 - 1e-6) - played, 0.0));
    }
    for (const int end : {0, 1}) {
      try {
        frameAt(i, end - 0.5, PoseDetail::Nodes, std::nullopt);
      } catch (const InputError&) {
        open[end] = 0;  // A fade that starts at time 0 is out of range before that.
      }
    }
  }
}

Take ShotList::take(size_t index, const std::optional<Camera>& camera) const {
  Take take{frameAt(index, std::nullopt, PoseDetail::Surfaces, camera)};
  if (scene_.camera.shutter > 0 && (scene_.changesWithTime || shots_[index].orbit.degrees != 0)) {
    take.at = [this, index, camera](double inShutter) {
      return frameAt(index, inShutter, PoseDetail::Surfaces, camera);
    };
  }
  return take;
}

std::shared_ptr<const ShotList::Arrangement> ShotList::arrange(const Shot& shot, PoseDetail detail) const {
  if (steady_) return steady_;
  const auto result = std::make_shared<Arrangement>();
  auto& [poses, models, placed, draws, objectCount, partCount] = *result;
  poses = objectPoses(scene_, shot.time, shot.spin);
  models = modelPoses(scene_, shot.time, detail);
  placed = placements(scene_, poses, models);

  // An object keeps its number while it is scaled to nothing.
  std::vector<size_t> numbers;
  std::vector<size_t> partsBefore;
  std::map<const Model*, std::vector<size_t>> partNumbers;
  for (const Object& object : scene_.objects) {
    numbers.push_back(object.isDrawn() ? ++objectCount : 0);
    partsBefore.push_back(partCount);
    if (!object.isDrawn()) continue;
    std::vector<size_t>& own = partNumbers[object.model.get()];
    if (own.empty()) own = partNumbersOf(*object.model);
    partCount += own.back();
  }
  std::shared_ptr<const std::vector<Surface>> surfaces;
  draws.reserve(placed.size());
  for (const Placement& placement : placed) {
    if (draws.empty() || draws.back().object != placement.object) {
      std::vector<Surface> own =
          surfacesOf(scene_, scene_.objects[placement.object], *models[placement.object], shot.time);
      // Copies of an object share one list of surfaces, so that a pointer tells that they are alike.
      if (!surfaces || own != *surfaces)
        surfaces = std::make_shared<const std::vector<Surface>>(std::move(own));
    }
    const size_t part = partNumbers[scene_.objects[placement.object].model.get()][placement.node];
    draws.push_back({placement, surfaces, numbers[placement.object], partsBefore[placement.object] + part});
  }
  return result;
}

Frame ShotList::frameAt(size_t index, std::optional<double> inShutter, PoseDetail detail,
                        const std::optional<Camera>& camera) const {
  Shot shot = shots_[index];
  if (inShutter) {
    turnTo(shot, shot.time + *inShutter * scene_.camera.shutter, scene_.duration);
    shot.time += glm::mix(openTimes_[index].x, openTimes_[index].y, *inShutter + 0.5);
  }
  const std::shared_ptr<const Arrangement> arrangement = arrange(shot, detail);
  const auto& [poses, models, placed, draws, objectCount, partCount] = *arrangement;
  Frame frame{.settings = scene_.settings,
              .camera = camera ? *camera : rig_.cameraFor(shot, placed),
              .ambient = scene_.ambient.at(shot.time)};
  frame.settings.size = frame.camera.lens.size;
  frame.lightsKeepTheirLooks = !scene_.ambient.moves();
  frame.time = shot.time;
  frame.isFirst = index == 0;
  frame.hasStudioRig = scene_.hasStudioRig;
  frame.environmentIntensity = scene_.environmentIntensity.at(shot.time);
  frame.environmentTurn = scene_.environmentTurn.at(shot.time);
  frame.groundHeight = groundHeight_;

  for (const SceneLight& light : scene_.lights) {
    if (!light.enabled) continue;
    if (looksChange(light)) frame.lightsKeepTheirLooks = false;
    dmat4 spaceToWorld(1);
    if (light.space == SceneLight::Space::Camera) spaceToWorld = frame.camera.toWorld;
    if (light.space == SceneLight::Space::Object) spaceToWorld = poses[light.object];
    const Object* owner = light.modelLight ? &scene_.objects[light.object] : nullptr;
    const bool isAnimated = owner != nullptr && owner->isAnimated();
    if (isAnimated && owner->model->animation->changesLights) frame.lightsKeepTheirLooks = false;
    frame.lights.push_back(lightAt(isAnimated ? followModel(light, *owner, *models[light.object]) : light,
                                   shot.time, spaceToWorld));
    frame.lights.back().isStill = keepsStill(light);
  }

  frame.objectCount = objectCount;
  frame.partCount = partCount;
  frame.draws = draws;
  return frame;
}

}  // namespace headlight
