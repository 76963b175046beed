#pragma once

#include "core/base/system/files.h"
#include "core/image/passes.h"
#include "core/scene/shot_list.h"

namespace headlight {

/// What is written besides, or in place of, the colour pictures.
struct DataSet {
  bool color = true;
  bool depth = false;
  bool normal = false;
  bool mask = false;
  /// Where transforms.json goes; empty for nowhere.
  fs::path cameras;
  /// NeRF's loader adds ".png" to each path; nerfstudio's wants it there.
  bool camerasForNerf = false;

  bool hasPasses() const { return depth || normal || mask; }
  bool isPlain() const { return !hasPasses() && cameras.empty(); }
};

/// The pictures, their passes, and the cameras.
std::vector<Destination> outputsOf(const DataSet& wanted, const std::vector<std::string>& pictures,
                                   const fs::path& cameras);

/// Reserves every file that goes with these pictures. Throws InputError, also if the cameras would replace a
/// file that another program wrote.
void reserveDataSet(const DataSet& wanted, const std::vector<std::string>& pictures, Files& files);

/// Writes a frame's passes beside its picture, and adds their names to `outputs`.
void writePasses(const Passes& passes, const DataSet& wanted, const fs::path& picture, Files& files,
                 std::vector<std::string>& outputs);

/// Tells of files beside a picture that an earlier run wrote, and that this one did not replace.
void noteStalePasses(const DataSet& wanted, const fs::path& picture, Log& log);

/// Writes the cameras of shots whose frames are in `pictures`, and adds the file's name to `outputs`.
void writeCameras(const ShotList& shots, const std::vector<std::string>& pictures, const DataSet& wanted,
                  Files& files, std::vector<std::string>& outputs);

}  // namespace headlight
