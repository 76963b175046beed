#include "core/data_set/data_set.h"

#include <fstream>

#include "core/base/limits.h"
#include "core/data_set/transforms_json.h"
#include "core/scene/parts.h"

namespace headlight {
namespace {

fs::path fileOf(const Aov& aov, fs::path picture, const DataSet& wanted) {
  if (wanted.layout == Layout::Colmap)
    picture = wanted.folder / colmapFolderOf(aov) / picture.lexically_relative(wanted.folder / "images");
  return picture.replace_extension(aov.ending);
}

fs::path namesFileOf(fs::path parts) {
  return parts.replace_extension(".json");
}

bool isOwnNamesFile(const fs::path& path) {
  return hasMakersMark(fs::path(path).replace_extension(".png"));
}

bool isOwnArray(const fs::path& path) {
  const std::string ends = endsOfFile(path);
  if (!ends.starts_with("\x93NUMPY")) return false;
  const fs::path picture = fs::path(path).replace_extension().replace_extension(".png");
  return ends.substr(0, ends.find('\n', 10)).find(npyMakersMark) != std::string::npos ||
         isPngOfFirstRelease(endsOfFile(picture));
}

/// The keys by which nerfstudio's loader finds a frame's files.
std::vector<std::pair<std::string_view, fs::path>> pathsOf(const fs::path& picture, const DataSet& wanted,
                                                           const fs::path& folder) {
  std::vector<std::pair<std::string_view, fs::path>> paths;
  if (wanted.color)
    paths.emplace_back("file_path", wanted.camerasForNerf ? fs::path(picture).replace_extension() : picture);
  for (const Aov* aov : wanted.aovs) {
    if (!aov->camerasKey.empty()) paths.emplace_back(aov->camerasKey, fileOf(*aov, picture, wanted));
  }
  for (auto& [key, path] : paths) path = fs::proximate(fs::absolute(path), folder);
  return paths;
}

}  // namespace

std::vector<Destination> outputsOf(const DataSet& wanted, const std::vector<std::string>& pictures,
                                   const std::optional<fs::path>& chosenBelow) {
  std::vector<Destination> outputs;
  for (const std::string& picture : pictures) {
    if (wanted.color) outputs.push_back({picture, "-o", chosenBelow});
    for (const Aov* aov : wanted.aovs) {
      const fs::path file = fileOf(*aov, picture, wanted);
      const fs::path below = chosenBelow.value_or(file.parent_path());
      outputs.push_back({file, "--pass", below, aov->ending.ends_with(".npy") ? isOwnArray : hasMakersMark});
      if (aov->type == PixelType::PartId)
        outputs.push_back({namesFileOf(file), "--pass", below, isOwnNamesFile});
    }
  }
  if (!wanted.cameras.empty())
    outputs.push_back({wanted.cameras, "--cameras", wanted.camerasBelow, isOwnCameraFile});
  return outputs;
}

bool isOwnCameraFile(const fs::path& path) {
  std::error_code error;
  if (endsOfFile(path).find(R"("frames":)") == std::string::npos ||
      fs::file_size(path, error) > 8 * limits::documentBytes)
    return false;
  std::ifstream file(path);
  return isOwnTransformsText(std::string(std::istreambuf_iterator<char>(file), {}));
}

void reserveDataSet(const ShotList& shots, const DataSet& wanted, const std::vector<Destination>& outputs,
                    Files& files) {
  const fs::path& cameras = wanted.cameras;
  if (!cameras.empty()) checkLensesForTransforms(shots, "--cameras");
  files.refuseInput({cameras, "--cameras"});
  std::error_code error;
  // A capture's poses can take hours to work out, so they are kept even where the user names their file.
  if (!wanted.camerasBelow && !files.overwrites && cameras != "-" && fs::is_regular_file(cameras, error) &&
      !fs::is_empty(cameras, error) && !isOwnCameraFile(cameras)) {
    throw InputError(
        {cameras.string()},
        "--cameras would overwrite this file, which Headlight did not write; choose another name, or "
        "replace it with --overwrite");
  }
  files.reserve(outputs);
}

void writeAovs(const std::vector<AovImage>& images, const Scene& scene, const DataSet& wanted,
               const fs::path& picture, Files& files, std::vector<std::string>& outputs) {
  for (const AovImage& image : images) {
    const fs::path file = fileOf(*image.aov, picture, wanted);
    files.write(outputs.emplace_back(file.string()), image.encode());
    if (image.aov->type == PixelType::PartId)
      files.write(outputs.emplace_back(namesFileOf(file).string()), partNamesJson(scene));
  }
}

void noteStalePasses(const DataSet& wanted, const fs::path& picture, Log& log) {
  for (const Aov& aov : aovTable) {
    std::error_code error;
    const fs::path file = fileOf(aov, picture, wanted);
    if (std::count(wanted.aovs.begin(), wanted.aovs.end(), &aov) == 0 && fs::exists(file, error))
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
    frames.push_back({shots.camera(i), pathsOf(pictures[i], wanted, folder)});
    if (scene.changesWithTime) frames.back().time = shots.shot(i).time;
  }
  const SceneCamera& camera = scene.camera;
  const bool lensMoves = frames.size() > 1 && (camera.fov.moves() || camera.zoom.moves() ||
                                               (camera.height && camera.height->moves()));
  const auto isFirstLens = [&](const WrittenFrame& frame) {
    return frame.camera.lens == frames[0].camera.lens;
  };
  const bool sharesLens = !lensMoves && std::all_of(frames.begin(), frames.end(), isFirstLens);
  files.write(wanted.cameras, transformsText(frames, sharesLens, scene));
  outputs.push_back(wanted.cameras.string());
}

}  // namespace headlight
