#pragma once

#include "core/base/system/files.h"
#include "core/film/aov.h"
#include "core/shots/shot_list.h"

namespace headlight {

/// The folders and files that a trainer expects.
enum class Layout { None, Colmap, Nerf };

/// What is written besides, or in place of, the colour pictures.
struct DataSet {
  bool color = true;
  /// The passes, in the order of aovTable.
  std::vector<const Aov*> aovs;
  /// Where transforms.json goes; empty for nowhere.
  fs::path cameras;
  /// This is set if Headlight chose the name of `cameras`: see Destination::chosenBelow.
  std::optional<fs::path> camerasBelow;
  /// NeRF's loader adds ".png" to each path; nerfstudio's wants it there.
  bool camerasForNerf = false;
  Layout layout = Layout::None;
  /// The folder that has the layout.
  fs::path folder;

  bool readsMaterials() const {
    return std::any_of(aovs.begin(), aovs.end(), std::mem_fn(&Aov::readsMaterial));
  }
  bool isPlain() const { return aovs.empty() && cameras.empty() && layout == Layout::None; }
};

/// Where COLMAP's layout keeps a pass. Its tools would take a file in "images" for a photograph.
inline std::string colmapFolderOf(const Aov& aov) {
  return std::string(aov.name) + 's';
}

/// Lists the pictures, their passes, and the cameras. `chosenBelow` is that of the pictures' Destinations.
std::vector<Destination> outputsOf(const DataSet& wanted, const std::vector<std::string>& pictures,
                                   const std::optional<fs::path>& chosenBelow);

/// Whether the file is a transforms.json that Headlight wrote.
bool isOwnCameraFile(const fs::path& path);

/// Reserves a data set's outputs. Throws InputError, also if its cameras would replace another program's
/// file, or have a lens that theirs cannot hold.
void reserveDataSet(const ShotList& shots, const DataSet& wanted, const std::vector<Destination>& outputs,
                    Files& files);

/// Writes the AOVs of a picture, and adds their names to `outputs`.
void writeAovs(const std::vector<AovImage>& images, const Scene& scene, const DataSet& wanted,
               const fs::path& picture, Files& files, std::vector<std::string>& outputs);

/// Tells of files beside a picture that an earlier run wrote, and that this one did not replace.
void noteStalePasses(const DataSet& wanted, const fs::path& picture, Log& log);

/// Writes the cameras of shots whose frames are in `pictures`, and adds the file's name to `outputs`. A shot
/// whose picture has no name is left out.
void writeCameras(const ShotList& shots, const std::vector<std::string>& pictures, const DataSet& wanted,
                  Files& files, std::vector<std::string>& outputs);

}  // namespace headlight
