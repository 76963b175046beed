#include "core/jobs/data_set.h"

#include <fstream>

#include "core/base/text/strings.h"
#include "core/base/text/text.h"

namespace headlight {
namespace {

fs::path fileOf(const Layer& layer, const fs::path& picture) {
  return fs::path(picture).replace_extension(layer.ending);
}

/// writeCameras has always put the shared intrinsics on the first line, and each frame on one of its own.
bool isOwnCamerasFile(const fs::path& path) {
  std::ifstream file(path);
  std::string line;
  std::getline(file, line);
  const bool hasIntrinsics = line.starts_with(R"({"camera_model": ")") && line.ends_with(R"(, "frames": [)");
  if (!hasIntrinsics && line != R"({"frames": [)") return false;
  while (std::getline(file, line) && line.starts_with(R"(  {")")) {
    if (line.find(R"("transform_matrix": [[)") == std::string::npos) return false;
  }
  return line == "]}" && !std::getline(file, line);
}

/// An orthographic camera's focal length is in pixels for each world unit.
std::string intrinsicsOf(const Lens& lens) {
  return fmt::format(
      R"("camera_model": "{}", "w": {}, "h": {}, "fl_x": {}, "fl_y": {}, "cx": {}, "cy": {}, "camera_angle_x": {})",
      lens.isOrthographic ? "ORTHOPHOTO" : "OPENCV", lens.size.x, lens.size.y, lens.focalLength.x,
      lens.focalLength.y, lens.principalPoint.x, lens.principalPoint.y,
      lens.isOrthographic ? 0 : 2 * std::atan(lens.extent().x / 2));
}

std::string rowsOf(const dmat4& m) {
  std::vector<std::string> rows(4);
  for (int i = 0; i < 4; ++i)
    rows[static_cast<size_t>(i)] = fmt::format("[{}, {}, {}, {}]", m[0][i], m[1][i], m[2][i], m[3][i]);
  return joined(rows, ", ");
}

/// The keys by which nerfstudio's loader finds a frame's files.
std::string pathsOf(const fs::path& picture, const DataSet& wanted) {
  const auto entry = [](std::string_view key, const fs::path& file) {
    return fmt::format(R"("{}": {}, )", key, jsonString(file.string()));
  };
  std::string paths;
  if (wanted.color)
    paths = entry("file_path", wanted.camerasForNerf ? fs::path(picture).replace_extension() : picture);
  for (const Layer* layer : wanted.layers) {
    if (!layer->camerasKey.empty()) paths += entry(layer->camerasKey, fileOf(*layer, picture));
  }
  return paths;
}

}  // namespace

std::vector<Destination> outputsOf(const DataSet& wanted, const std::vector<std::string>& pictures,
                                   const fs::path& cameras) {
  std::vector<Destination> outputs;
  for (const std::string& picture : pictures) {
    if (wanted.color) outputs.push_back({picture});
    for (const Layer* layer : wanted.layers) outputs.push_back({fileOf(*layer, picture), "--pass"});
  }
  outputs.push_back({cameras, "--cameras"});
  return outputs;
}

void reserveDataSet(const DataSet& wanted, const std::vector<std::string>& pictures, Files& files) {
  files.refuseInput({wanted.cameras, "--cameras"});
  std::error_code error;
  if (wanted.cameras != "-" && fs::is_regular_file(wanted.cameras, error) &&
      !fs::is_empty(wanted.cameras, error) && !isOwnCamerasFile(wanted.cameras)) {
    throw InputError({wanted.cameras.string()},
                     "--cameras would overwrite this file, which Headlight did not write; choose another "
                     "name, or delete it");
  }
  files.reserve(outputsOf(wanted, pictures, wanted.cameras));
}

void writeLayers(const std::vector<LayerImage>& images, const fs::path& picture, Files& files,
                 std::vector<std::string>& outputs) {
  for (const LayerImage& image : images)
    files.write(outputs.emplace_back(fileOf(*image.layer, picture).string()), image.encode());
}

void noteStalePasses(const DataSet& wanted, const fs::path& picture, Log& log) {
  for (const Layer& layer : outputLayers) {
    std::error_code error;
    const fs::path file = fileOf(layer, picture);
    if (std::count(wanted.layers.begin(), wanted.layers.end(), &layer) == 0 && fs::exists(file, error))
      log.note({file.string()}, "this pass is from an earlier run, and was left as it is");
  }
}

void writeCameras(const ShotList& shots, const std::vector<std::string>& pictures, const DataSet& wanted,
                  Files& files, std::vector<std::string>& outputs) {
  if (wanted.cameras.empty()) return;
  // nerfstudio reads a frame's own intrinsics only if there are none for all.
  const SceneCamera& camera = shots.scene().camera;
  const bool lensMoves = shots.size() > 1 && (camera.fov.moves() || camera.zoom.moves() ||
                                              (camera.height && camera.height->moves()));
  const fs::path folder = fs::absolute(wanted.cameras).parent_path();
  std::vector<std::string> frames;
  for (size_t i = 0; i < shots.size(); ++i) {
    const Frame frame = shots.frame(i, PoseDetail::Nodes);
    frames.push_back(fmt::format(R"(  {{{}{}"transform_matrix": [{}]}})",
                                 pathsOf(fs::proximate(fs::absolute(pictures[i]), folder), wanted),
                                 lensMoves ? intrinsicsOf(frame.camera.lens) + ", " : "",
                                 rowsOf(frame.camera.toWorld)));
  }
  files.write(wanted.cameras,
              fmt::format("{{{}\"frames\": [\n{}\n]}}\n",
                          lensMoves ? "" : intrinsicsOf(shots.frame(0, PoseDetail::Nodes).camera.lens) + ", ",
                          joined(frames, ",\n")));
  outputs.push_back(wanted.cameras.string());
}

}  // namespace headlight
