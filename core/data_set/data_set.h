#pragma once

#include "core/base/system/files.h"
#include "core/image/layers.h"
#include "core/scene/shot_list.h"

namespace headlight {

/// The folders and files that a trainer expects.
enum class Layout { None, Colmap, Nerf };

/// What is written besides, or in place of, the colour pictures.
struct DataSet {
  bool color = true;
  /// In the order of their table.
  std::vector<const Layer*> layers;
  /// Where transforms.json goes; empty for nowhere.
  fs::path cameras;
  /// NeRF's loader adds ".png" to each path; nerfstudio's wants it there.
  bool camerasForNerf = false;
  Layout layout = Layout::None;

  bool readsMaterials() const {
    return std::any_of(layers.begin(), layers.end(), std::mem_fn(&Layer::readsMaterial));
  }
  bool isPlain() const { return layers.empty() && cameras.empty() && layout == Layout::None; }
};

/// The pictures, their passes, and the cameras.
std::vector<Destination> outputsOf(const DataSet& wanted, const std::vector<std::string>& pictures,
                                   const fs::path& cameras);

/// Throws InputError if cameras would replace a file that another program wrote.
void refuseForeignCameras(const Destination& cameras, Files& files);

/// Reserves every file that goes with these pictures, and some `others`. Throws InputError.
void reserveDataSet(const DataSet& wanted, const std::vector<std::string>& pictures, Files& files,
                    const std::vector<Destination>& others = {});

/// Writes a frame's layers beside its picture, and adds their names to `outputs`.
void writeLayers(const std::vector<LayerImage>& images, const Scene& scene, const fs::path& picture,
                 Files& files, std::vector<std::string>& outputs);

/// Tells of files beside a picture that an earlier run wrote, and that this one did not replace.
void noteStalePasses(const DataSet& wanted, const fs::path& picture, Log& log);

/// Writes the cameras of shots whose frames are in `pictures`, and adds the file's name to `outputs`. A shot
/// whose picture has no name is left out.
void writeCameras(const ShotList& shots, const std::vector<std::string>& pictures, const DataSet& wanted,
                  Files& files, std::vector<std::string>& outputs);

}  // namespace headlight
