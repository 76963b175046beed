#pragma once

#include "core/base/text/text.h"
#include "core/data_set/camera_set.h"
#include "core/shots/shot_list.h"

// The cameras of nerfstudio and of NeRF.
namespace headlight {

constexpr std::array<std::string_view, 3> nerfSplits = {"train", "val", "test"};

inline std::string transformsNameOf(std::string_view split) {
  return fmt::format("transforms_{}.json", split);
}

/// Reads a transforms.json for readCameraSet. The cameras have no names yet.
CameraSet readTransforms(const fs::path& path, const fs::path& model, Files& files, Log& log);

/// The pictures and passes that the frames of a transforms.json name. Throws InputError.
std::vector<fs::path> imagesNamedBy(const fs::path& path);

/// nerfstudio exports a model in the space that it was trained in. If its dataparser_transforms.json lies
/// beside the model, this is the way there from the capture's own space.
std::optional<dmat4> trainingSpaceOf(const fs::path& model, Files& files, Log& log);

struct WrittenFrame {
  Camera camera;
  /// Keys such as "file_path", and their values.
  std::vector<std::pair<std::string_view, fs::path>> paths;
  std::optional<double> time;
};

/// Throws InputError, which names `flag`, for lenses that nerfstudio cannot hold.
void checkLensesForTransforms(const ShotList& shots, const std::string& flag);

/// The text of a transforms.json. With `sharesLens`, the first frame's lens stands for all.
std::string transformsText(const std::vector<WrittenFrame>& frames, bool sharesLens, const Scene& scene);

/// Whether a release of Headlight wrote this transforms.json, and no other program has saved it since.
bool isOwnTransformsText(std::string_view text);

/// Adds the keys by which Headlight's cameras say how the model stood. See CameraSet.
void addModelAxes(nlohmann::ordered_json& json, const Scene& scene);

}  // namespace headlight
