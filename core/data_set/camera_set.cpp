#include "core/data_set/camera_set.h"

#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/data_set/colmap.h"
#include "core/data_set/transforms_json.h"

namespace headlight {
namespace {

bool isThere(const fs::path& path) {
  std::error_code error;
  return fs::exists(fs::symlink_status(path, error));  // Where a link leads may be a secret.
}

/// The folders and the stem of a camera's image, apart from any steps that lead upwards or nowhere.
std::vector<std::string> stepsOf(const CalibratedCamera& camera) {
  fs::path path = replaced(camera.image, "\\", "/");
  if (hasImageEnding(path)) path.replace_extension();
  std::vector<std::string> steps = split(path.string(), '/');
  const auto leadsNowhere = [](const std::string& step) {
    return step.empty() || step == "." || step == "..";
  };
  const auto isControl = [](char c) { return static_cast<uint8_t>(c) < ' '; };
  constexpr size_t longestName = 240;  // With a pass's ending, as much as file systems take.
  if (steps.empty() || leadsNowhere(steps.back()) || steps.back().size() > longestName ||
      std::any_of(camera.image.begin(), camera.image.end(), isControl))
    throw InputError(camera.where, "{} cannot name a picture; correct the image's name", quote(camera.image));
  std::erase_if(steps, leadsNowhere);
  return steps;
}

CameraSet readFolder(const fs::path& folder, const fs::path& model, Files& files, Log& log) {
  if (holdsColmapModel(folder)) return readColmapModel(folder, files, log);
  if (isThere(folder / "transforms.json"))
    return readTransforms(folder / "transforms.json", model, files, log);
  CameraSet all;
  for (const std::string_view split : nerfSplits) {
    if (!isThere(folder / transformsNameOf(split))) continue;
    const CameraSet set = readTransforms(folder / transformsNameOf(split), model, files, log);
    all.cameras.insert(all.cameras.end(), set.cameras.begin(), set.cameras.end());
    all.keepsFileAxes = set.keepsFileAxes;
    all.turnsSplatsOver = set.turnsSplatsOver;
  }
  if (!all.cameras.empty()) return all;
  for (const char* below : {"sparse/0", "sparse", "0", "colmap/sparse/0"}) {
    if (!files.confinement().refusalOf(folder / below).empty() || holdsColmapModel(folder / below))
      return readColmapModel(folder / below, files, log);
  }
  throw InputError({folder.string()},
                   "there are no cameras in this folder; name a transforms.json, or the folder of COLMAP's "
                   "cameras.bin and images.bin, or cameras.txt and images.txt");
}

}  // namespace

bool hasImageEnding(const fs::path& name) {
  return isOneOf(endingOf(name),
                 ".png .jpg .jpeg .webp .exr .tif .tiff .bmp .tga .ppm .pgm .heic .dng .hdr .npy");
}

InputError unsupportedCameraModel(const Location& where, std::string_view name) {
  return {where,
          "the camera model {} is not supported; undistort the data set first, as 'colmap image_undistorter' "
          "does",
          quote(name)};
}

void nameCameras(std::vector<CalibratedCamera>& cameras) {
  std::vector<std::vector<std::string>> paths(cameras.size());
  std::transform(cameras.begin(), cameras.end(), paths.begin(), stepsOf);
  const auto nameBy = [&](size_t count) -> std::optional<std::pair<size_t, size_t>> {
    std::map<std::string, size_t> taken;
    for (size_t i = 0; i < paths.size(); ++i) {
      const auto kept = static_cast<ptrdiff_t>(std::min(count, paths[i].size()));
      cameras[i].name = joined({paths[i].end() - kept, paths[i].end()}, "/");
      if (const auto [first, isNew] = taken.try_emplace(cameras[i].name, i); !isNew)
        return {{first->second, i}};
    }
    return std::nullopt;
  };
  constexpr size_t mostSteps = 16;
  if (const auto clash = nameBy(mostSteps)) {
    const auto [first, second] = *clash;
    throw InputError(cameras[second].where, "the images {} and {} would both be drawn as {}; rename one",
                     quote(cameras[first].image), quote(cameras[second].image),
                     quote(cameras[second].name + ".png"));
  }
  for (size_t count = 1; nameBy(count); ++count) {
  }
}

CameraSet readCameraSet(const fs::path& path, const fs::path& model, Files& files, Log& log) {
  if (path.empty()) throw InputError({"--from-cameras"}, "the name is empty; give a path");
  std::error_code error;
  const bool isColmapFile = isThere(path) && isOneOf(path.stem().string(), "cameras images points3D") &&
                            isOneOf(endingOf(path), ".bin .txt");
  CameraSet set = fs::is_directory(path, error) ? readFolder(path, model, files, log)
                  : isColmapFile                ? readColmapModel(path.parent_path(), files, log)
                                                : readTransforms(path, model, files, log);
  if (set.cameras.size() > limits::frames) {
    throw InputError({path.string()}, "it has {} cameras, past the limit of {}; split it", set.cameras.size(),
                     limits::frames);
  }
  if (const std::optional<dmat4> toModel = trainingSpaceOf(model, files, log)) {
    for (CalibratedCamera& camera : set.cameras) camera.moveBy(*toModel);
    set.keepsFileAxes = true;
  }
  nameCameras(set.cameras);
  return set;
}

}  // namespace headlight
