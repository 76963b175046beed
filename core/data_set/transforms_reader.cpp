#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/data_set/transforms_json.h"
#include "core/scene/read/calibration_keys.h"

namespace headlight {
namespace {

/// Like Node::find, but a value of null counts as missing.
const Node* valueIn(const Node& map, std::string_view key) {
  const Node* node = map.find(key);
  return node != nullptr && node->kind != Node::Kind::Null ? node : nullptr;
}

/// A frame's keys, or else those that the file has for all.
class FrameKeys {
 public:
  FrameKeys(const Node& frame, const Node& file) : frame_(frame), file_(file) {}

  Intrinsics intrinsics() const {
    const std::string model = cameraModel();
    constexpr Range angleRange{1e-9, 3.14, "in radians, between 0 and pi"};
    Intrinsics intrinsics{.isOrthographic = model == "ORTHOPHOTO",
                          .focalLength = {number("fl_x", Intrinsics::focalRange).value_or(0),
                                          number("fl_y", Intrinsics::focalRange).value_or(0)},
                          .cx = number("cx"),
                          .cy = number("cy")};
    if (!intrinsics.isOrthographic) intrinsics.distortion = distortion(model == "FULL_OPENCV");
    if (intrinsics.focalLength == dvec2(0) && !intrinsics.isOrthographic) {
      intrinsics.angle = {number("camera_angle_x", angleRange).value_or(0),
                          number("camera_angle_y", angleRange).value_or(0)};
    }
    if (intrinsics.focalLength == dvec2(0) && intrinsics.angle == dvec2(0))
      throw InputError(frame_.where,
                       "this frame has no focal length; give it or the file 'fl_x' or 'camera_angle_x'");
    if ((find("w") == nullptr) != (find("h") == nullptr))
      throw InputError(frame_.where, "this frame has only one of 'w' and 'h'; give both");
    if (find("w") != nullptr)
      intrinsics.size = {readWhole(*find("w"), 1, limits::pictureSide),
                         readWhole(*find("h"), 1, limits::pictureSide)};
    return intrinsics;
  }

 private:
  const Node* find(std::string_view key) const {
    return valueIn(frame_, key) != nullptr ? valueIn(frame_, key) : valueIn(file_, key);
  }

  std::optional<double> number(std::string_view key, const Range& range = Intrinsics::otherRange) const {
    return find(key) != nullptr ? std::optional(readConstant(*find(key), range)) : std::nullopt;
  }

  std::string cameraModel() const {
    // Instant-NGP marks a fisheye lens with a key of its own.
    if (const Node* fisheye = find("is_fisheye"); fisheye != nullptr && readBoolean(*fisheye))
      throw unsupportedCameraModel(fisheye->where, "OPENCV_FISHEYE");
    const Node* model = find("camera_model");
    if (model == nullptr) return "OPENCV";
    if (!isOneOf(readText(*model),
                 "SIMPLE_PINHOLE PINHOLE SIMPLE_RADIAL RADIAL OPENCV FULL_OPENCV ORTHOPHOTO"))
      throw unsupportedCameraModel(model->where, model->text);
    return model->text;
  }

  /// nerfstudio's k4 multiplies r⁸, while OpenCV's is in the denominator.
  Distortion distortion(bool isRational) const {
    const auto of = [&](const char* key) { return number(key).value_or(0); };
    if (isRational)
      return Distortion::fromOpenCv(
          {of("k1"), of("k2"), of("p1"), of("p2"), of("k3"), of("k4"), of("k5"), of("k6")});
    const Node* list = find("distortion_params");
    if (list == nullptr) return {{of("k1"), of("k2"), of("k3"), of("k4")}, {}, {of("p1"), of("p2")}};
    if (list->items.size() != 6)
      throw InputError(list->where, "expected six numbers here; write [k1, k2, k3, k4, p1, p2]");
    const auto at = [&](size_t i) { return readConstant(list->items[i], Intrinsics::otherRange); };
    return {{at(0), at(1), at(2), at(3)}, {}, {at(4), at(5)}};
  }

  const Node& frame_;
  const Node& file_;
};

std::string imageOf(const Node& frame, size_t index) {
  if (const Node* path = valueIn(frame, "file_path")) return readText(*path);
  for (const char* key : {"depth_file_path", "mask_path"}) {
    const Node* path = valueIn(frame, key);
    if (path == nullptr) continue;
    const fs::path stem = fs::path(readText(*path)).replace_extension();
    return isOneOf(endingOf(stem), ".depth .mask") ? fs::path(stem).replace_extension(".png").string()
                                                   : path->text;
  }
  return fmt::format("{:04}", index);
}

std::vector<fs::path> imagesOf(const Node& frame, const fs::path& folder) {
  std::vector<fs::path> images;
  for (const char* key : {"file_path", "depth_file_path", "mask_path"}) {
    const Node* path = valueIn(frame, key);
    if (path == nullptr) continue;
    const std::string name = replaced(path->text, "\\", "/");
    images.push_back(folder / (hasImageEnding(name) ? name : name + ".png"));
  }
  return images;
}

/// Reads a transform that is a rigid matrix followed by a scale.
dmat4 similarityIn(const Node& map, const char* matrixKey, const char* scaleKey) {
  const Node* matrix = valueIn(map, matrixKey);
  const Node* scale = valueIn(map, scaleKey);
  return scaling(dvec3(scale != nullptr ? readConstant(*scale, {1e-12, 1e12, "above 0"}) : 1)) *
         (matrix != nullptr ? readRigidMatrix(*matrix) : dmat4(1));
}

/// Before nerfstudio recorded its turn, it swapped x and y and negated z. Its parser knows such a data set by
/// the COLMAP model beside it.
dmat4 appliedTransformOf(const Node& file, const fs::path& path, const Files& files) {
  const fs::path colmap = path.parent_path() / "colmap/sparse/0";
  std::error_code error;
  const bool isUnrecorded = file.find("applied_transform") == nullptr &&
                            path.filename() == "transforms.json" &&
                            files.confinement().refusalOf(colmap).empty() && fs::exists(colmap, error);
  const dmat4 unrecorded(dmat3(0, 1, 0, 1, 0, 0, 0, 0, -1));
  return similarityIn(file, "applied_transform", "applied_scale") * (isUnrecorded ? unrecorded : dmat4(1));
}

/// nerfstudio turns a capture's cameras, and with them only the point cloud that it starts from.
void undoAppliedTransform(const Node& file, const fs::path& path, const fs::path& model, const Files& files,
                          CameraSet& set, Log& log) {
  const dmat4 applied = appliedTransformOf(file, path, files);
  if (applied == dmat4(1)) return;
  const Node* cloud = valueIn(file, "ply_file_path");
  const std::optional<FileId> id = idOf(model);
  if (cloud != nullptr && id && id == idOf(path.parent_path() / cloud->text)) return;
  log.detail(
      "cameras: 'applied_transform' is undone, so the model is taken to be in the capture's coordinates");
  for (CalibratedCamera& camera : set.cameras) camera.moveBy(glm::inverse(applied));
}

}  // namespace

CameraSet readTransforms(const fs::path& path, const fs::path& model, Files& files, Log& log) {
  files.addInput(path);
  const InputFile input(path, limits::documentBytes);
  const Node file = parseDocument(input.bytes(), path.string());
  const Node* frames = file.find("frames");
  if (frames == nullptr || !frames->isList() || frames->items.empty()) {
    throw InputError(
        frames != nullptr ? frames->where : Location(path.string()),
        "there is no list of 'frames' with a camera in it; name a transforms.json of nerfstudio or NeRF");
  }
  const Node* axes = file.find("headlight_axes");
  const bool isOwn = axes != nullptr || isOwnTransformsText(input.bytes());
  CameraSet set{.keepsFileAxes = axes != nullptr ? axes->text != "upright" : !isOwn};
  set.turnsSplatsOver = file.find("headlight_splats") != nullptr;
  set.carriesRig = file.find("headlight_rig") != nullptr;
  for (const Node& frame : frames->items) {
    const Node* matrix = valueIn(frame, "transform_matrix");
    if (matrix == nullptr) throw InputError(frame.where, "this frame has no 'transform_matrix'; give it one");
    CalibratedCamera camera;
    camera.where = frame.where;
    camera.image = imageOf(frame, set.cameras.size());
    camera.toWorld = readRigidMatrix(*matrix);
    camera.intrinsics = FrameKeys(frame, file).intrinsics();
    if (const Node* time = valueIn(frame, "headlight_time"))
      camera.time = readConstant(*time, Intrinsics::otherRange);
    if (!camera.intrinsics.size && camera.intrinsics.focalLength != dvec2(0))
      log.note({path.string()},
               "it has a focal length in pixels but no 'w' and 'h', so --size must be its images'");
    for (const fs::path& image : isOwn ? std::vector<fs::path>() : imagesOf(frame, path.parent_path()))
      files.protect(image);
    set.cameras.push_back(std::move(camera));
  }
  if (!isOwn) undoAppliedTransform(file, path, model, files, set, log);
  return set;
}

std::vector<fs::path> imagesNamedBy(const fs::path& path) {
  const Node file = readDocument(path);
  std::vector<fs::path> images;
  if (const Node* frames = file.find("frames")) {
    for (const Node& frame : frames->items)
      std::ranges::move(imagesOf(frame, path.parent_path()), std::back_inserter(images));
  }
  return images;
}

std::optional<dmat4> trainingSpaceOf(const fs::path& model, Files& files, Log& log) {
  constexpr std::string_view name = "dataparser_transforms.json";
  if (model.empty() || model == standardInput) return std::nullopt;
  const fs::path path = model.parent_path() / name;
  const Confinement own = files.confinement().isSet() ? files.confinement() : Confinement(ModelPlace{model});
  if (const std::string refusal = own.refusalOf(path); !refusal.empty()) throw InputError(refusal);
  files.addInput(path);  // Even a missing file is recorded, so that --resume sees it come.
  if (std::error_code error; !fs::exists(path, error)) return std::nullopt;
  const Node file = readDocument(path);
  if (valueIn(file, "transform") == nullptr)
    throw InputError(file.where, "there is no 'transform' in it; copy it again from nerfstudio's outputs");
  log.note({path.string()}, "the model beside it is taken to be in the space that nerfstudio trained in");
  return similarityIn(file, "transform", "scale");
}

}  // namespace headlight
