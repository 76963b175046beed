#pragma once

#include "core/camera/camera.h"
#include "core/data_set/camera_set.h"

// The cameras of nerfstudio and of NeRF.
namespace headlight {

constexpr std::array<std::string_view, 3> nerfSplits = {"train", "val", "test"};

inline std::string transformsNameOf(std::string_view split) {
  return fmt::format("transforms_{}.json", split);
}

/// See readCameraSet. The cameras have no names yet.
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

/// With `sharesLens`, the first frame's stands for all. See CameraSet for the other two.
std::string transformsText(const std::vector<WrittenFrame>& frames, bool sharesLens, bool keepsFileAxes,
                           bool carriesRig);

/// Whether that function made it, in any release, and nothing has changed its layout.
bool isOwnTransformsText(std::string_view text);

/// The key and the value by which Headlight's cameras say how the model stood.
std::string modelAxesEntry(bool keepsFileAxes);

}  // namespace headlight
