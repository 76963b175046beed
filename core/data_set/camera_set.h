#pragma once

#include "core/base/system/files.h"
#include "core/camera/calibration.h"

namespace headlight {

/// The cameras of a data set.
struct CameraSet {
  /// There is at least one camera.
  std::vector<CalibratedCamera> cameras;
  /// False if Headlight wrote the cameras for a model that it had turned upright.
  bool keepsFileAxes = true;
  /// Headlight wrote the cameras for splats that it had turned over. Other splats were trained on its
  /// pictures.
  bool turnsSplatsOver = false;
  /// Headlight wrote the cameras for pictures whose default lights moved with the camera.
  bool carriesRig = false;
};

/// Reads a transforms.json or a COLMAP model, or a folder that holds one. The cameras are placed for the file
/// `model`, and the images that another program's cameras name are kept from being overwritten. Throws
/// InputError.
CameraSet readCameraSet(const fs::path& path, const fs::path& model, Files& files, Log& log);

/// Gives each camera its `name`: its image's, with as many of its folders as tell it from the others. Throws
/// InputError if none do.
void nameCameras(std::vector<CalibratedCamera>& cameras);

/// Whether a name ends as an image's or a pass's does.
bool hasImageEnding(const fs::path& name);

/// The error for a camera model that Headlight does not have.
InputError unsupportedCameraModel(const Location& where, std::string_view name);

}  // namespace headlight
