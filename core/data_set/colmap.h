#pragma once

#include "core/base/hash.h"
#include "core/camera/camera.h"
#include "core/data_set/camera_set.h"
#include "core/data_set/surface_points.h"

// COLMAP's sparse models.
namespace headlight {

struct ColmapCameraModel {
  std::string_view name;
  /// The parameters are 1 or 2 focal lengths, cx, cy and OpenCV's coefficients. 0 marks an unsupported model.
  size_t focalLengths = 0;
  size_t coefficients = 0;

  size_t parameterCount() const { return focalLengths + 2 + coefficients; }
};

/// A model's index here is its id in COLMAP.
inline constexpr auto colmapCameraModels = std::to_array<ColmapCameraModel>({{"SIMPLE_PINHOLE", 1},
                                                                             {"PINHOLE", 2},
                                                                             {"SIMPLE_RADIAL", 1, 1},
                                                                             {"RADIAL", 1, 2},
                                                                             {"OPENCV", 2, 4},
                                                                             {"OPENCV_FISHEYE"},
                                                                             {"FULL_OPENCV", 2, 8},
                                                                             {"FOV"},
                                                                             {"SIMPLE_RADIAL_FISHEYE"},
                                                                             {"RADIAL_FISHEYE"},
                                                                             {"THIN_PRISM_FISHEYE"},
                                                                             {"RAD_TAN_THIN_PRISM_FISHEYE"},
                                                                             {"SIMPLE_DIVISION"},
                                                                             {"DIVISION"},
                                                                             {"SIMPLE_FISHEYE"},
                                                                             {"FISHEYE"},
                                                                             {"EUCM"},
                                                                             {"EQUIRECTANGULAR"}});

/// The file by which a model says that Headlight wrote it, and how the model stood.
constexpr std::string_view colmapMarker = "headlight.json";

bool holdsColmapModel(const fs::path& folder);

/// The marker's "poses_hash" for this images.bin.
inline std::string posesHashOf(std::string_view images) {
  return fmt::format("{:016x}", hashOf(images));
}

/// Whether Headlight wrote the folder's model, and no other program has saved over it.
bool holdsOwnColmapModel(const fs::path& folder);

/// Every file that a model in this folder may have, with the point cloud that trainers cache there.
std::vector<fs::path> colmapModelFiles(const fs::path& folder);

/// Reads the binary files, or else the text. The cameras are sorted by their images, and have no names yet.
CameraSet readColmapModel(const fs::path& folder, Files& files, Log& log);

/// The id of the simplest model that has this lens. Throws InputError if none has.
size_t colmapModelFor(const Lens& lens);

struct ColmapImage {
  std::string name;
  Camera camera;
  /// The points of the model that this image alone observes.
  std::vector<SeenPoint> points;
};

/// Returns the bytes of cameras.bin, images.bin and points3D.bin.
std::array<std::string, 3> encodeColmapModel(const std::vector<ColmapImage>& images);

}  // namespace headlight
