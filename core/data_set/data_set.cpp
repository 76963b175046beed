#include "core/data_set/data_set.h"

#include <fstream>

#include "core/base/limits.h"
#include "core/data_set/transforms_json.h"
#include "core/scene/parts.h"

namespace headlight {
namespace {

fs::path fileOf(const Layer& layer, const fs::path& picture) {
  return fs::path(picture).replace_extension(layer.ending);
}

fs::path namesFileOf(const Layer& layer, const fs::path& picture) {
  return fileOf(layer, picture).replace_extension(".json");
}

/// The keys by which nerfstudio's loader finds a frame's files.
std::vector<std::pair<std::string_view, fs::path>> pathsOf(const fs::path& picture, const DataSet& wanted) {
  std::vector<std::pair<std::string_view, fs::path>> paths;
  if (wanted.color)
    paths.emplace_back("file_path", wanted.camerasForNerf ? fs::path(picture).replace_extension() : picture);
  for (const Layer* layer : wanted.layers) {
    if (!layer->camerasKey.empty()) paths.emplace_back(layer->camerasKey, fileOf(*layer, picture));
  }
  return paths;
}

}  // namespace

std::vector<Destination> outputsOf(const DataSet& wanted, const std::vector<std::string>& pictures,
                                   const fs::path& cameras) {
  std::vector<Destination> outputs;
  for (const std::string& picture : pictures) {
    if (wanted.color) outputs.push_back({picture});
    for (const Layer* layer : wanted.layers) {
      outputs.push_back({fileOf(*layer, picture), "--pass"});
      if (layer->type == PixelType::PartId) outputs.push_back({namesFileOf(*layer, picture), "--pass"});
    }
  }
  outputs.push_back({cameras, "--cameras"});
  return outputs;
}

void refuseForeignCameras(const Destination& cameras, Files& files) {
  files.refuseInput(cameras);
  std::error_code error;
  if (cameras.path == "-" || !fs::is_regular_file(cameras.path, error) || fs::is_empty(cameras.path, error))
    return;
  std::ifstream file(cameras.path);
  const bool mayBeOwn = file.peek() == '{' && fs::file_size(cameras.path, error) < 8 * limits::documentBytes;
  if (mayBeOwn && isOwnTransformsText(std::string(std::istreambuf_iterator<char>(file), {}))) return;
  throw InputError(
      {cameras.path.string()},
      "{} would overwrite this file, which Headlight did not write; choose another name, or delete it",
      cameras.flag);
}

void reserveDataSet(const DataSet& wanted, const std::vector<std::string>& pictures, Files& files,
                    const std::vector<Destination>& others) {
  refuseForeignCameras({wanted.cameras, "--cameras"}, files);
  std::vector<Destination> outputs = outputsOf(wanted, pictures, wanted.cameras);
  outputs.insert(outputs.end(), others.begin(), others.end());
  files.reserve(outputs);
}

void writeLayers(const std::vector<LayerImage>& images, const Scene& scene, const fs::path& picture,
                 Files& files, std::vector<std::string>& outputs) {
  for (const LayerImage& image : images) {
    files.write(outputs.emplace_back(fileOf(*image.layer, picture).string()), image.encode());
    if (image.layer->type != PixelType::PartId) continue;
    files.write(outputs.emplace_back(namesFileOf(*image.layer, picture).string()), partNamesJson(scene));
  }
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
  const Scene& scene = shots.scene();
  const fs::path folder = fs::absolute(wanted.cameras).parent_path();
  std::vector<WrittenFrame> frames;
  for (size_t i = 0; i < shots.size(); ++i) {
    if (pictures[i].empty()) continue;
    frames.push_back({shots.camera(i), pathsOf(fs::proximate(fs::absolute(pictures[i]), folder), wanted)});
    if (scene.changesWithTime) frames.back().time = shots.shot(i).time;
  }
  const SceneCamera& camera = scene.camera;
  const bool lensMoves = frames.size() > 1 && (camera.fov.moves() || camera.zoom.moves() ||
                                               (camera.height && camera.height->moves()));
  const auto isFirstLens = [&](const WrittenFrame& frame) {
    return frame.camera.lens == frames[0].camera.lens;
  };
  const bool sharesLens = !lensMoves && std::all_of(frames.begin(), frames.end(), isFirstLens);
  files.write(wanted.cameras, transformsText(frames, sharesLens, scene.keepsFileAxes));
  outputs.push_back(wanted.cameras.string());
}

}  // namespace headlight
