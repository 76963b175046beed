#include "core/jobs/data_set.h"

#include "core/base/output_file.h"
#include "core/base/strings.h"
#include "core/image/png.h"

namespace headlight {
namespace {

std::string jsonText(std::string_view text) {
  std::string result = "\"";
  for (const char c : text)
    result += c == '"' || c == '\\' || (c >= 0 && c < ' ') ? fmt::format("\\u{:04x}", static_cast<int>(c))
                                                           : std::string(1, c);
  return result + '"';
}

/// An orthographic camera's focal length is in pixels for each world unit.
std::string intrinsicsOf(const Frame& frame) {
  const ivec2 size = frame.settings.size;
  const Camera& camera = frame.camera;
  return fmt::format(
      R"("camera_model": "{0}", "w": {1}, "h": {2}, "fl_x": {3}, "fl_y": {3}, "cx": {4}, "cy": {5}, "camera_angle_x": {6})",
      camera.orthographic ? "ORTHOPHOTO" : "OPENCV", size.x, size.y, size.y / (2 * camera.halfHeight),
      size.x / 2.0, size.y / 2.0,
      camera.orthographic ? 0 : 2 * std::atan(camera.halfHeight * frame.settings.aspect()));
}

std::string rowsOf(const dmat4& m) {
  std::vector<std::string> rows(4);
  for (int i = 0; i < 4; ++i)
    rows[static_cast<size_t>(i)] = fmt::format("[{}, {}, {}, {}]", m[0][i], m[1][i], m[2][i], m[3][i]);
  return joined(rows, ", ");
}

}  // namespace

void writePasses(Renderer& renderer, const Frame& frame, const DataSet& wanted, const fs::path& picture,
                 std::vector<std::string>& outputs) {
  if (!wanted.hasPasses()) return;
  const Passes passes = renderer.renderPasses(frame);
  const auto write = [&](const char* ending, const std::string& bytes) {
    writeFile(outputs.emplace_back(fs::path(picture).replace_extension(ending).string()), bytes);
  };
  if (wanted.depth) write(".depth.npy", encodeDepthNpy(passes));
  if (wanted.normal) write(".normal.png", encodePng(passes.normal));
  if (wanted.mask) write(".mask.png", encodeMaskPng(passes));
}

void noteStalePasses(const DataSet& wanted, const fs::path& picture, Log& log) {
  for (const auto& [isWanted, ending] :
       {std::pair(wanted.depth, ".depth.npy"), std::pair(wanted.normal, ".normal.png"),
        std::pair(wanted.mask, ".mask.png")}) {
    std::error_code error;
    const fs::path file = fs::path(picture).replace_extension(ending);
    if (!isWanted && fs::exists(file, error))
      log.note({file.string()}, "this pass is from an earlier run, and was left as it is");
  }
}

void writeCameras(const Take& take, const std::vector<std::string>& pictures, const DataSet& wanted,
                  std::vector<std::string>& outputs) {
  if (wanted.cameras.empty()) return;
  // nerfstudio reads a frame's own intrinsics only if there are none for all.
  const SceneCamera& camera = take.scene().camera;
  const bool lensMoves = take.size() > 1 && (camera.fov.moves() || camera.zoom.moves() ||
                                             (camera.height && camera.height->moves()));
  const fs::path folder = fs::absolute(wanted.cameras).parent_path();
  std::vector<std::string> frames;
  for (size_t i = 0; i < take.size(); ++i) {
    const Frame frame = take.frame(i);
    fs::path path = fs::proximate(fs::absolute(pictures[i]), folder);
    if (wanted.camerasForNerf) path.replace_extension();
    frames.push_back(fmt::format(R"(  {{"file_path": {}, {}"transform_matrix": [{}]}})",
                                 jsonText(path.string()), lensMoves ? intrinsicsOf(frame) + ", " : "",
                                 rowsOf(frame.camera.toWorld)));
  }
  writeFile(wanted.cameras,
            fmt::format("{{{}\"frames\": [\n{}\n]}}\n", lensMoves ? "" : intrinsicsOf(take.frame(0)) + ", ",
                        joined(frames, ",\n")));
  outputs.push_back(wanted.cameras.string());
}

}  // namespace headlight
