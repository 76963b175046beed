#include "core/shots/camera_rig.h"

#include <utility>

#include "core/scene/pose.h"
#include "core/shots/ground_shadow.h"

namespace headlight {
namespace {

constexpr double defaultAzimuth = 30;
constexpr double defaultElevation = 20;

template <typename... Values>
bool anyMoves(const std::optional<Values>&... values) {
  return ((values && values->moves()) || ...);
}

bool viewMoves(const Scene& scene) {
  const SceneCamera& camera = scene.camera;
  return geometryMoves(scene) || camera.fov.moves() ||
         anyMoves(camera.position, camera.target, camera.up, camera.azimuth, camera.elevation);
}

/// Moments that stand for the scene's whole motion. Fitting to these, and not to the frames that happen to be
/// asked for, gives a still the camera that an animation has.
std::vector<Shot> motionSamples(const Scene& scene) {
  std::vector<Shot> samples;
  const int count = viewMoves(scene) ? 120 : 1;
  for (int i = 0; i < count; ++i) {
    const double time = scene.duration * i / count;
    try {
      objectPoses(scene, time);
      samples.push_back({time});
    } catch (const InputError&) {
      // A gap in an expression is an error only at a time that is drawn.
    }
  }
  return samples;
}

double slopeOf(double fovDegrees) {
  return std::tan(glm::radians(fovDegrees) / 2);
}

}  // namespace

Bounds sweptBounds(const Scene& scene) {
  if (!geometryMoves(scene)) return boundsOf(framedPlacements(scene, 0));
  Bounds swept;
  for (const Shot& sample : motionSamples(scene)) swept.add(boundsOf(framedPlacements(scene, sample.time)));
  return swept;
}

dvec3 turntablePivot(const Scene& scene) {
  if (!scene.hasStage) return sweptBounds(scene).centre();
  Scene alone = scene;
  alone.objects.erase(std::find_if(alone.objects.begin() + 1, alone.objects.end(),
                                   [](const Object& each) { return !each.parent; }),
                      alone.objects.end());
  return sweptBounds(alone).centre();
}

CameraRig::CameraRig(const Scene& scene, const std::vector<Shot>& shots)
    : scene_(scene), camera_(scene.camera) {
  const bool needsFit = !camera_.position || (camera_.orthographic && !camera_.height && !camera_.intrinsics);
  if (shots[0].camera ? !camera_.hasAperture() : camera_.target && !needsFit) return;
  std::vector<Shot> motion = motionSamples(scene);
  if (motion.empty()) motion = {shots[0]};
  centre_ = sweptBounds(scene).centre();
  if (needsFit && !shots[0].camera) fitAll(shots, motion);
}

void CameraRig::fitAll(const std::vector<Shot>& shots, const std::vector<Shot>& motion) {
  const bool mayPan = !camera_.position && !camera_.target;
  if (shots[0].angles) {
    fit_ = fit(shots, {false, false});  // A data set's cameras all look at one point.
    return;
  }
  if (std::any_of(shots.begin(), shots.end(),
                  [](const Shot& shot) { return shot.turn != 0 || shot.spin != 0; })) {
    // Sliding sideways would make the model swing about a point off its axis.
    fit_ = fit(shots, {false, mayPan});
    return;
  }
  fit_ = fit(motion, glm::bvec2(mayPan));
  if (!viewMoves(scene_)) return;
  // The margin covers what happens between the samples, but not a sudden jump or a time past the duration.
  std::vector<Shot> all = shots;
  std::erase_if(all, [&](const Shot& shot) {
    const std::vector<Placement> placed = framedPlacements(scene_, shot.time);
    Camera camera = cameraFor(shot, placed);
    camera.lens = lensAt(shot.time);
    return fitsInside(camera, placed);
  });
  if (all.empty()) return;
  all.insert(all.end(), motion.begin(), motion.end());
  fit_ = fit(all, glm::bvec2(mayPan));
}

Fit CameraRig::fit(const std::vector<Shot>& shots, glm::bvec2 mayPan) const {
  double narrowest = HUGE_VAL;
  for (const Shot& shot : shots) narrowest = std::min(narrowest, slopeOf(camera_.fov.at(shot.time)));
  double aspect = scene_.settings.aspect();
  if (camera_.intrinsics) {
    // The model stands on the camera's axis, so it has only as much room as the nearer edge leaves.
    const Lens lens = lensAt(0);
    const dvec2 room = glm::max(glm::min(lens.topRight(), -lens.bottomLeft()), lens.extent() / 20.0);
    narrowest = room.y;
    aspect = room.x / room.y;
  }
  const bool moves = geometryMoves(scene_);
  FramingView framed;
  double spin = 0;
  const auto view = [&](size_t i) {
    if (std::exchange(spin, shots[i].spin) != shots[i].spin || moves || !framed.placed) {
      std::vector<Placement> placed = framedPlacements(scene_, shots[i].time, spin);
      const Effects& effects = scene_.settings.effects;
      if (effects.ground && effects.isGroundFramed && !placed.empty())
        placed.push_back(groundShadowRim(placed, effects.groundSoftness));
      framed.placed = std::make_shared<const std::vector<Placement>>(std::move(placed));
    }
    framed.worldToTarget = Camera{aim(shots[i]).targetToWorld}.worldToView();
    return framed;
  };
  return fitCamera({.viewCount = shots.size(),
                    .view = view,
                    .aspect = aspect,
                    .slope = camera_.orthographic ? 0 : narrowest,
                    .mayPan = mayPan});
}

CameraRig::Aim CameraRig::aim(const Shot& shot) const {
  const dvec3 target = camera_.target ? camera_.target->at(shot.time) : centre_;
  double azimuth = defaultAzimuth;
  double elevation = defaultElevation;
  Aim result;
  if (camera_.position) {
    const dvec3 out = camera_.position->at(shot.time) - target;
    result.distance = glm::length(out);
    if (result.distance == 0) {
      throw InputError(camera_.where,
                       "the camera stands on its target at t = {:g}; move 'position' or 'target'", shot.time);
    }
    azimuth = out.x == 0 && out.z == 0 ? 0 : glm::degrees(std::atan2(out.x, out.z));
    elevation = glm::degrees(std::atan2(out.y, std::hypot(out.x, out.z)));
  }
  if (camera_.azimuth) azimuth = camera_.azimuth->at(shot.time);
  if (camera_.elevation) elevation = camera_.elevation->at(shot.time);
  if (shot.angles) {
    azimuth = shot.angles->x;
    elevation = shot.angles->y;
  }

  // Built from the angles, the axes are well defined straight above and below the target too.
  dmat3 axes(rotation(1, azimuth) * rotation(0, -elevation));
  if (camera_.up) {
    const dvec3 up = camera_.up->at(shot.time);
    if (up == dvec3(0))
      throw InputError(camera_.where, "the camera's 'up' is zero; give a direction such as [0, 1, 0]");
    const dvec3 right = glm::cross(glm::normalize(up), axes[2]);
    if (glm::length(right) > 1e-9)
      axes = {glm::normalize(right), glm::cross(axes[2], glm::normalize(right)), axes[2]};
  }
  result.targetToWorld = translation(target) * rotation(1, shot.turn) * dmat4(axes);
  return result;
}

Lens CameraRig::lensAt(double time) const {
  const dvec2 size = scene_.settings.size;
  if (camera_.intrinsics) return camera_.intrinsics->lensFor(size);
  if (!camera_.orthographic) return Lens::perspective(slopeOf(camera_.fov.at(time)), size);
  return Lens::orthographic(camera_.height ? camera_.height->at(time) : fit_.height, size);
}

dmat4 CameraRig::poseFor(const Shot& shot) const {
  if (shot.camera) return shot.camera->toWorld;
  if (camera_.matrix && !shot.angles && !camera_.azimuth && !camera_.elevation) {
    const dvec3 pivot = camera_.target ? camera_.target->at(shot.time) : centre_;
    const dmat4 toWorld = convertAxes(*camera_.matrix, camera_.convention);
    return shot.turn == 0 ? toWorld
                          : translation(pivot) * rotation(1, shot.turn) * translation(-pivot) * toWorld;
  }
  const auto [targetToWorld, distance] = aim(shot);
  return targetToWorld * translation(camera_.position ? dvec3(0, 0, distance) : fit_.offset);
}

void CameraRig::openAperture(Camera& camera, const Shot& shot) const {
  const double time = shot.time;
  constexpr double frameMetres = 0.036;
  const Lens& lens = camera.lens;
  if (!camera_.hasAperture() || lens.isOrthographic) return;
  camera.aperture = camera_.aperture
                        ? camera_.aperture->at(time)
                        : frameMetres * lens.focalLength.x / largest(lens.size) / camera_.fStop->at(time);
  if (camera.aperture == 0) return;
  const dvec3 target = camera_.target && !shot.camera ? camera_.target->at(time) : centre_;
  camera.focus = camera_.focus ? camera_.focus->at(time) : -transformPoint(camera.worldToView(), target).z;
  if (camera.focus > 0) return;
  throw InputError(shot.camera ? shot.camera->where : camera_.where,
                   "this camera cannot focus on {}, which is not in front of it; give --focus",
                   camera_.target && !shot.camera ? "its target" : "the scene's middle");
}

Camera CameraRig::cameraFor(const Shot& shot, const std::vector<Placement>& placed) const {
  const double time = shot.time;
  const Intrinsics* own = shot.camera ? &shot.camera->intrinsics : nullptr;
  Camera camera{.toWorld = poseFor(shot),
                .lens = own != nullptr ? own->lensFor(own->size.value_or(scene_.settings.size))
                                       : lensAt(time).zoomed(camera_.zoom.at(time))};
  openAperture(camera, shot);
  fitDepthRange(camera, placed);
  // An orthographic scene's `near` may not suit a data set's lens.
  if (camera_.near && (camera.lens.isOrthographic || camera_.near->at(time) > 0))
    camera.near = camera_.near->at(time);
  if (camera_.far) camera.far = camera_.far->at(time);
  if (camera.near < camera.far) return camera;
  if (camera_.near && camera_.far)
    throw InputError(camera_.where, "the camera's 'near' is not less than its 'far'; swap them");
  // The given plane cuts everything away; the other only has to stay out of its way.
  if (camera_.near) camera.far = camera.near + std::abs(camera.near) + camera.lens.extent().y / 2;
  if (camera_.far) camera.near = camera.far / 2;
  return camera;
}

}  // namespace headlight
