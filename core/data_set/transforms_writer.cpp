#include <nlohmann/json.hpp>

#include "core/base/hash.h"
#include "core/base/text/strings.h"
#include "core/base/text/text.h"
#include "core/data_set/transforms_json.h"

namespace headlight {
namespace {

using OrderedJson = nlohmann::ordered_json;

/// An orthographic camera's focal length is in pixels for each world unit.
void addIntrinsics(OrderedJson& json, const Lens& lens) {
  json.update({{"w", std::lround(lens.size.x)},
               {"h", std::lround(lens.size.y)},
               {"fl_x", lens.focalLength.x},
               {"fl_y", lens.focalLength.y},
               {"cx", lens.principalPoint.x},
               {"cy", lens.principalPoint.y},
               {"camera_angle_x", lens.isOrthographic ? 0 : 2 * std::atan(lens.extent().x / 2)}});
  const auto [k1, k2, k3, k4] = lens.distortion.numerator;
  const dvec2 p = lens.distortion.tangential;
  if (!lens.distortion.isNone())
    json.update({{"k1", k1}, {"k2", k2}, {"k3", k3}, {"k4", k4}, {"p1", p.x}, {"p2", p.y}});
}

/// Puts the hash of a text after its last maker's mark, so that a file which was edited is no longer
/// Headlight's.
std::string sealed(std::string text) {
  return text.insert(text.rfind(makersMark) + makersMark.size(), fmt::format(" {:016x}", hashOf(text)));
}

/// Release 0.1.0 wrote no mark, so its files are known by their layout of one frame to a line.
bool isTransformsOfFirstRelease(std::string_view text) {
  const std::vector<std::string> lines = split(trimmed(text), '\n');
  const bool hasIntrinsics =
      lines[0].starts_with(R"({"camera_model": ")") && lines[0].ends_with(R"(, "frames": [)");
  const auto isFrame = [](const std::string& line) {
    return line.starts_with(R"(  {")") && line.find(R"("transform_matrix": [[)") != std::string::npos;
  };
  return (hasIntrinsics || lines[0] == R"({"frames": [)") &&
         (lines.back() == "]}" || lines.back().starts_with(R"(], "headlight_axes": )")) &&
         std::all_of(lines.begin() + 1, lines.end() - 1, isFrame);
}

}  // namespace

void addModelAxes(OrderedJson& json, const Scene& scene) {
  json["headlight_axes"] = scene.keepsFileAxes ? "file" : "upright";
  for (const Object& object : scene.objects) {
    if (object.model && object.model->up == Axis::MinusY && object.upAxis == Axis::MinusY)
      json["headlight_splats"] = "turned over";
  }
}

void checkLensesForTransforms(const ShotList& shots, const std::string& flag) {
  const bool isOrthographic = shots.camera(0).lens.isOrthographic;
  for (size_t i = 0; i < shots.size(); ++i) {
    const Lens lens = shots.camera(i).lens;
    if (lens.distortion.denominator != Distortion().denominator) {
      throw InputError({flag},
                       "a transforms.json cannot hold OpenCV's k4, k5 and k6, because nerfstudio has no "
                       "FULL_OPENCV lens; write the cameras with --layout colmap instead");
    }
    if (lens.isOrthographic != isOrthographic) {
      throw InputError({flag},
                       "a transforms.json cannot hold both orthographic and perspective cameras; draw each "
                       "kind in a run of its own");
    }
  }
}

std::string transformsText(const std::vector<WrittenFrame>& frames, bool sharesLens, const Scene& scene) {
  // nerfstudio reads the camera model only at the top, and a frame's intrinsics only if the top has none.
  const Lens& first = frames[0].camera.lens;
  OrderedJson json{{"camera_model", first.isOrthographic ? "ORTHOPHOTO" : "OPENCV"}};
  if (sharesLens) addIntrinsics(json, first);
  for (const auto& [camera, paths, time] : frames) {
    OrderedJson& frame = json["frames"].emplace_back();
    for (const auto& [key, path] : paths) frame[std::string(key)] = path.string();
    if (!sharesLens) addIntrinsics(frame, camera.lens);
    if (time) frame["headlight_time"] = *time;
    const dmat4& m = camera.toWorld;
    for (int i = 0; i < 4; ++i) frame["transform_matrix"].push_back({m[0][i], m[1][i], m[2][i], m[3][i]});
  }
  addModelAxes(json, scene);
  if (scene.carriesRig) json["headlight_rig"] = "camera";
  json["headlight_mark"] = makersMark;
  return sealed(jsonText(json, "\n") + '\n');
}

bool isOwnTransformsText(std::string_view text) {
  const size_t mark = text.rfind(makersMark);
  constexpr size_t sealLength = 17;
  return (mark != std::string_view::npos &&
          sealed(std::string(text).erase(mark + makersMark.size(), sealLength)) == text) ||
         isTransformsOfFirstRelease(text);
}

}  // namespace headlight
