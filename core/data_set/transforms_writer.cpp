#include "core/base/text/strings.h"
#include "core/base/text/text.h"
#include "core/data_set/transforms_json.h"

namespace headlight {
namespace {

/// An orthographic camera's focal length is in pixels for each world unit.
std::string intrinsicsOf(const Lens& lens) {
  const auto& [numerator, denominator, tangential] = lens.distortion;
  const bool isRational = denominator != Distortion().denominator;
  std::string text = fmt::format(
      R"("camera_model": "{}", "w": {}, "h": {}, "fl_x": {}, "fl_y": {}, "cx": {}, "cy": {}, "camera_angle_x": {}, )",
      lens.isOrthographic ? "ORTHOPHOTO"
      : isRational        ? "FULL_OPENCV"
                          : "OPENCV",
      lens.size.x, lens.size.y, lens.focalLength.x, lens.focalLength.y, lens.principalPoint.x,
      lens.principalPoint.y, lens.isOrthographic ? 0 : 2 * std::atan(lens.extent().x / 2));
  if (lens.distortion.isNone()) return text;
  text += fmt::format(R"("k1": {}, "k2": {}, "k3": {}, "k4": {}, "p1": {}, "p2": {}, )", numerator[0],
                      numerator[1], numerator[2], isRational ? denominator[0] : numerator[3], tangential.x,
                      tangential.y);
  return isRational ? text + fmt::format(R"("k5": {}, "k6": {}, )", denominator[1], denominator[2]) : text;
}

std::string rowsOf(const dmat4& m) {
  std::vector<std::string> rows(4);
  for (int i = 0; i < 4; ++i)
    rows[static_cast<size_t>(i)] = fmt::format("[{}, {}, {}, {}]", m[0][i], m[1][i], m[2][i], m[3][i]);
  return joined(rows, ", ");
}

std::string lastLineOf(bool keepsFileAxes, bool carriesRig) {
  return fmt::format("], {}{}}}", modelAxesEntry(keepsFileAxes),
                     carriesRig ? R"(, "headlight_rig": "camera")" : "");
}

}  // namespace

std::string modelAxesEntry(bool keepsFileAxes) {
  return fmt::format(R"("headlight_axes": "{}")", keepsFileAxes ? "file" : "upright");
}

std::string transformsText(const std::vector<WrittenFrame>& frames, bool sharesLens, bool keepsFileAxes,
                           bool carriesRig) {
  std::vector<std::string> lines;
  for (const auto& [camera, paths, time] : frames) {
    std::string& line = lines.emplace_back("  {");
    for (const auto& [key, path] : paths)
      line += fmt::format(R"("{}": {}, )", key, jsonString(path.string()));
    // nerfstudio reads a frame's own intrinsics only if there are none for all.
    if (!sharesLens) line += intrinsicsOf(camera.lens);
    if (time) line += fmt::format(R"("headlight_time": {}, )", *time);
    line += fmt::format(R"("transform_matrix": [{}]}})", rowsOf(camera.toWorld));
  }
  return fmt::format("{{{}\"frames\": [\n{}\n{}\n", sharesLens ? intrinsicsOf(frames[0].camera.lens) : "",
                     joined(lines, ",\n"), lastLineOf(keepsFileAxes, carriesRig));
}

bool isOwnTransformsText(std::string_view text) {
  if (text.ends_with('\n')) text.remove_suffix(1);
  const std::vector<std::string> lines = split(text, '\n');
  if (lines.size() < 2) return false;
  const bool hasIntrinsics =
      lines[0].starts_with(R"({"camera_model": ")") && lines[0].ends_with(R"(, "frames": [)");
  const auto isFrame = [](const std::string& line) {
    return line.starts_with(R"(  {")") && line.find(R"("transform_matrix": [[)") != std::string::npos;
  };
  return (hasIntrinsics || lines[0] == R"({"frames": [)") &&
         std::all_of(lines.begin() + 1, lines.end() - 1, isFrame) &&
         (lines.back() == "]}" || lines.back().starts_with(R"(], "headlight_axes": )"));
}

}  // namespace headlight
