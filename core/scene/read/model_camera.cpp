#include "core/scene/read/model_camera.h"

#include "core/scene/pose.h"

namespace headlight {

CameraInModel::CameraInModel(const Scene& scene, size_t object, size_t index)
    : model_(scene.objects[object].model),
      index_(index),
      modelToWorld_(objectPoses(scene, 0)[object] * scene.objects[object].modelToObject),
      sceneCentre_(boundsOf(framedPlacements(scene, 0)).centre()) {}

CameraInModel::Values CameraInModel::at(double time) const {
  Log toldAtRest;
  const ModelPose pose = poseModel(*model_, model_->animation ? model_->animation->timeInClip(time) : 0,
                                   PoseDetail::Nodes, toldAtRest);
  const ModelCamera& camera = pose.cameras[index_];
  const dmat4& toModel = pose.nodeToModel[camera.node];
  const dmat4 toWorld = modelToWorld_ * toModel;
  // glTF has a camera ignore its nodes' scale. It still grows with the object that the model is.
  const double scale = glm::length(modelToWorld_ * glm::normalize(toModel[1]));
  const dvec3 position = toWorld[3];
  const dvec3 forward = -glm::normalize(dvec3(toWorld[2]));
  if (!isFinite(forward) || !std::isfinite(scale))
    throw InputError(model_->where, "its camera is scaled to nothing at t = {:g}; use another camera", time);
  // A model's camera has no target, so it gets one at the depth of the scene's centre.
  const double ahead = glm::dot(sceneCentre_ - position, forward);
  return {position, position + forward * (ahead > 0 ? ahead : 1), toWorld[1],
          camera.height ? *camera.height * scale : camera.fovDegrees};
}

Node CameraInModel::keys(const Location& where) const {
  const auto [position, target, up, lens] = at(0);
  const auto list = [](const dvec3& v) { return fmt::format("[{}, {}, {}]", v.x, v.y, v.z); };
  return parseFlagValue(
      fmt::format("{{position: {}, target: {}, up: {}, {}: {}}}", list(position), list(target), list(up),
                  model_->cameras[index_].height ? "projection: orthographic, height" : "fov", lens),
      where.file);
}

void CameraInModel::animate(SceneCamera& camera, const std::vector<Override>& overrides) const {
  if (!model_->animation) return;
  const auto isFree = [&](const std::string& key) {
    return std::none_of(overrides.begin(), overrides.end(),
                        [&](const Override& change) { return change.key.starts_with("camera." + key); });
  };
  // A frame asks for ten numbers, and one pose of the model gives them all.
  const auto latest = std::make_shared<std::optional<std::pair<double, Values>>>();
  const auto valuesAt = [self = *this, latest](double time) {
    if (!*latest || (*latest)->first != time) *latest = {time, self.at(time)};
    return (*latest)->second;
  };
  const auto following = [&](dvec3 Values::*vector) {
    const auto part = [&](int axis) {
      return Quantity::of([=](double time) { return (valuesAt(time).*vector)[axis]; });
    };
    return Triple{part(0), part(1), part(2)};
  };
  if (isFree("position")) camera.position = following(&Values::position);
  if (isFree("target")) camera.target = following(&Values::target);
  if (isFree("up")) camera.up = following(&Values::up);
  const auto lensWithin = [&](double least, double most) {
    return Quantity::of([=](double time) { return std::clamp(valuesAt(time).lens, least, most); });
  };
  const bool isOrthographic = model_->cameras[index_].height.has_value();
  if (isOrthographic && isFree("height")) camera.height = lensWithin(1e-30, 1e30);
  if (!isOrthographic && isFree("fov")) camera.fov = lensWithin(0.01, 179.99);
}

}  // namespace headlight
