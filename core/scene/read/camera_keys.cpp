#include "core/scene/read/camera_keys.h"

#include "core/base/text/strings.h"
#include "core/base/text/suggestion.h"
#include "core/document/fields.h"
#include "core/scene/pose.h"

namespace headlight {
namespace {

/// A model's own camera as scene keys. It has no target, so it gets one level with the scene's centre.
Node keysOf(const ModelCamera& camera, const dmat4& toModel, const dmat4& modelToWorld, const Bounds& scene,
            const Location& where) {
  const dmat4 toWorld = modelToWorld * toModel;
  // glTF has a camera ignore its nodes' scale. It still grows with the object that the model is.
  const double scale = glm::length(modelToWorld * glm::normalize(toModel[1]));
  const dvec3 position = toWorld[3];
  const dvec3 forward = -glm::normalize(dvec3(toWorld[2]));
  const double ahead = glm::dot(scene.centre() - position, forward);
  const dvec3 target = position + forward * (ahead > 0 ? ahead : 1);
  const auto list = [](const dvec3& v) { return fmt::format("[{}, {}, {}]", v.x, v.y, v.z); };
  const std::string lens = camera.height
                               ? fmt::format("projection: orthographic, height: {}", *camera.height * scale)
                               : fmt::format("fov: {}", camera.fovDegrees);
  return parseFlagValue(fmt::format("{{position: {}, target: {}, up: {}, {}}}", list(position), list(target),
                                    list(toWorld[1]), lens),
                        where.file);
}

}  // namespace

SceneCamera readCamera(const Node* node, const Location& scene, Log& log) {
  const Fields fields(node, keys::camera);
  SceneCamera camera{.where = node != nullptr ? node->where : scene};
  camera.position = fields.vector("position");
  camera.target = fields.vector("target");
  camera.up = fields.vector("up");
  const auto angle = [&](const char* key) -> std::optional<Quantity> {
    std::optional<Quantity> value = fields.quantity(key);
    if (!value || !camera.position || fields[key]->fromFlag) return value;
    log.note(fields[key]->where, "'{}' is not used, since the camera has a 'position'", key);
    return std::nullopt;
  };
  camera.azimuth = angle("azimuth");
  camera.elevation = angle("elevation");
  camera.zoom = fields.quantity("zoom", {1e-6, 1e6, "above 0, and up to a million"}).value_or(camera.zoom);
  camera.orthographic = fields.choice<bool>("projection").value_or(false);
  camera.fov = fields.quantity("fov", {0.01, 179.99, "between 0 and 180"}).value_or(camera.fov);
  camera.height = fields.quantity("height", Range::positive());
  camera.near = fields.quantity("near", camera.orthographic ? Range() : Range::positive());
  camera.far = fields.quantity("far", Range::positive());
  return camera;
}

std::optional<double> pickCamera(Node& document, const Scene& scene, Log& log) {
  const Node none;
  const Node& cameras = document.find("cameras") != nullptr ? *document.find("cameras") : none;
  if (cameras.isScalar() || cameras.isList())
    throw InputError(cameras.where, "expected named cameras here; write 'name: {{azimuth: 90}}'");
  for (const Node& unused : cameras.items) readCamera(&unused, unused.where, log);

  Node* camera = document.find("camera");
  if (camera == nullptr || !camera->isScalar()) return std::nullopt;
  if (const Node* named = cameras.find(camera->text)) {
    *camera = Node(*named);
    return std::nullopt;
  }
  std::vector<std::string> names = cameras.keyNames();
  const std::vector<dmat4> poses = objectPoses(scene, 0);
  for (size_t i = 0; i < poses.size(); ++i) {
    const Object& object = scene.objects[i];
    if (!object.model) continue;
    for (const ModelCamera& own : object.model->cameras) {
      names.push_back(own.names[0]);
      if (std::count(own.names.begin(), own.names.end(), camera->text) == 0) continue;
      *camera = keysOf(own, object.model->rest.nodeToModel[own.node], poses[i] * object.modelToObject,
                       boundsOf(placements(scene, poses)), camera->where);
      return own.aspect;
    }
  }
  throw InputError(camera->where, "there is no camera {} under 'cameras' or in a model; {}",
                   quote(camera->text), suggestion(camera->text, names));
}

}  // namespace headlight
