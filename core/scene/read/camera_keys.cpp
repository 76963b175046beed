#include "core/scene/read/camera_keys.h"

#include "core/base/text/strings.h"
#include "core/base/text/suggestion.h"
#include "core/scene/advice/idle_conditions.h"
#include "core/scene/read/calibration_keys.h"

namespace headlight {
namespace {

void readCalibration(const Fields& fields, SceneCamera& camera, Log& log) {
  const auto noteUnused = [&](const char* key, const char* reason) {
    if (fields[key] != nullptr && !fields[key]->fromFlag)
      log.note(fields[key]->where, "'{}' is not used, since the camera has {}", key, reason);
  };
  if (const Node* node = fields["intrinsics"]) {
    camera.intrinsics = readIntrinsics(*node);
    camera.intrinsics->isOrthographic = camera.orthographic;
    if (camera.orthographic && !camera.intrinsics->distortion.isNone())
      throw InputError(node->where, "an orthographic camera has no distortion; leave one of them out");
    for (const char* key : {"fov", "height"}) noteUnused(key, "'intrinsics'");
  }
  if (!camera.matrix) return noteUnused("convention", "no 'matrix'");
  for (const char* key : {"position", "up"}) {
    if (fields[key] != nullptr)
      throw InputError(fields[key]->where, "the camera has both 'matrix' and '{}'; keep one", key);
  }
  const dvec3 position = (*camera.matrix)[3];
  camera.position = Triple(position.x, position.y, position.z);
}

}  // namespace

const KeyTable<SceneCamera>& cameraKeys() {
  using namespace values;
  static const KeyTable<SceneCamera> table(
      "a camera",
      {
          {"position",
           &SceneCamera::position,
           vector(),
           "Where the camera stands.",
           {.byDefault = "automatic", .idleWhen = idle::ListedCameras}},
          {"target",
           &SceneCamera::target,
           vector(),
           "The point that the camera looks at.",
           {.byDefault = "the scene's centre", .idleWhen = idle::ListedCameras}},
          {"up",
           &SceneCamera::up,
           vector(),
           "The direction that is up in the picture.",
           {.byDefault = "`[0, 1, 0]`", .idleWhen = idle::ListedCameras}},
          {"azimuth",
           &SceneCamera::azimuth,
           quantity(),
           "An automatic camera's angle round +Y: 0 is on +Z, 90 on +X.",
           {.flag = {"--azimuth", "DEG"},
            .byDefault = "30",
            .idleWhen = idle::ListedCameras | idle::SpreadViews}},
          {"elevation",
           &SceneCamera::elevation,
           quantity(),
           "An automatic camera's angle above the horizon.",
           {.flag = {"--elevation", "DEG"},
            .byDefault = "20",
            .idleWhen = idle::ListedCameras | idle::SpreadViews}},
          {"zoom",
           &SceneCamera::zoom,
           quantity({1e-6, 1e6, "above 0, and up to a million"}),
           "Enlarges the picture without moving the camera.",
           {.flag = {"--zoom", "F"}, .idleWhen = idle::ListedCameras}},
          {"projection",
           &SceneCamera::orthographic,
           choice<bool>({{"perspective", false}, {"orthographic", true}}),
           "The kind of lens.",
           {.flag = {.name = "--ortho", .setting = "orthographic", .help = "Use an orthographic camera"},
            .idleWhen = idle::ListedCameras}},
          {"fov",
           &SceneCamera::fov,
           quantity({0.01, 179.99, "between 0 and 180"}),
           "The vertical field of view.",
           {.flag = {"--fov", "DEG"},
            .idleWhen = idle::ListedCameras | idle::Intrinsics | idle::Orthographic}},
          {"height",
           &SceneCamera::height,
           quantity(Range::positive()),
           "For an orthographic camera, the world units from the picture's bottom to its top.",
           {.byDefault = "automatic", .idleWhen = idle::ListedCameras | idle::Intrinsics}},
          {"intrinsics",
           nested(ValueType::SectionOrList, intrinsicsKeys),
           "A calibrated lens, in place of `fov`. A list is `[fx, fy, cx, cy]`, or the rows of the matrix "
           "K.",
           {.idleWhen = idle::ListedCameras}},
          {"matrix",
           &SceneCamera::matrix,
           custom(readRigidMatrix, "four rows of four numbers"),
           "The camera-to-world matrix, in place of `position` and `up`.",
           {.idleWhen = idle::ListedCameras}},
          {"convention",
           &SceneCamera::convention,
           choice<Convention>({{"opengl", Convention::OpenGl}, {"opencv", Convention::OpenCv}}),
           "The [axes](data-sets.md#axes) of `matrix`. `opengl` looks down -Z with +Y up, and `opencv` down "
           "+Z with +Y down.",
           {.idleWhen = idle::ListedCameras | idle::NoMatrix}},
          {"aperture",
           &SceneCamera::aperture,
           quantity(Range::notNegative()),
           "The lens's diameter in world units, for [depth of field](blur.md).",
           {.flag = {.name = "--aperture",
                     .value = "D",
                     .help = "The lens's diameter in world units, for depth of field"},
            .byDefault = "0",
            .rival = "f_stop",
            .idleWhen = idle::NoColor | idle::NoLens | idle::OneSample}},
          {"f_stop",
           &SceneCamera::fStop,
           quantity(Range::positive()),
           "The f-number in place of `aperture`, for a frame whose longer side is 36 mm and a scene in "
           "metres.",
           {.rival = "aperture", .idleWhen = idle::NoColor | idle::NoLens | idle::OneSample}},
          {"focus",
           &SceneCamera::focus,
           quantity(Range::positive()),
           "The distance to the plane that is sharp.",
           {.flag = {"--focus", "DISTANCE"},
            .byDefault = "the target's",
            .idleWhen = idle::NoColor | idle::NoLens | idle::NoAperture | idle::OneSample}},
          {"shutter",
           &SceneCamera::shutter,
           constant(Range::notNegative()),
           "How long each picture is exposed, for [motion blur](blur.md#motion-blur).",
           {.flag = {.name = "--shutter",
                     .value = "SECONDS",
                     .help = "How long each picture is exposed, for motion blur"},
            .idleWhen = idle::NoColor | idle::NoMotion | idle::OneSample}},
          {"near",
           &SceneCamera::near,
           quantity(),
           "Nothing nearer than this is drawn. It must be above 0, unless the camera is orthographic.",
           {.byDefault = "automatic"}},
          {"far",
           &SceneCamera::far,
           quantity(Range::positive()),
           "Nothing farther than this is drawn.",
           {.byDefault = "automatic"}},
      });
  return table;
}

SceneCamera readCamera(const Node* node, const Location& scene, Log& log) {
  SceneCamera camera{.where = node != nullptr ? node->where : scene};
  const Fields fields = cameraKeys().read(node, camera);
  readCalibration(fields, camera, log);
  if (camera.aperture && camera.fStop)
    throw InputError(fields["f_stop"]->where, "the camera has both 'aperture' and 'f_stop'; keep one");
  for (const char* key : {"aperture", "f_stop"}) {
    if (camera.orthographic && fields[key] != nullptr && !fields[key]->fromFlag)
      log.note(fields[key]->where, "'{}' is not used, since the camera is orthographic", key);
  }
  if (camera.near && !camera.orthographic) camera.near = Quantity(*fields["near"], Range::positive());
  for (const auto& [key, angle] : {std::pair("azimuth", &camera.azimuth), {"elevation", &camera.elevation}}) {
    if (!*angle || !camera.position || fields[key]->fromFlag) continue;
    log.note(fields[key]->where, "'{}' is not used, since the camera has a '{}'", key,
             camera.matrix ? "matrix" : "position");
    angle->reset();
  }
  return camera;
}

std::optional<CameraInModel> pickCamera(Node& document, const Scene& scene, Log& log) {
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
  for (size_t object = 0; object < scene.objects.size(); ++object) {
    const Model* model = scene.objects[object].model.get();
    for (size_t i = 0; model != nullptr && i < model->cameras.size(); ++i) {
      const std::vector<std::string>& own = model->cameras[i].names;
      names.push_back(own[0]);
      if (std::count(own.begin(), own.end(), camera->text) == 0) continue;
      CameraInModel picked(scene, object, i);
      *camera = picked.keys(camera->where);
      return picked;
    }
  }
  throw InputError(camera->where, "there is no camera {} under 'cameras' or in a model; {}",
                   quote(camera->text), suggestion(camera->text, names));
}

}  // namespace headlight
