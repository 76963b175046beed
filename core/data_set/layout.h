#pragma once

#include "core/data_set/colmap.h"
#include "core/data_set/data_set.h"

namespace headlight {

/// The folders that hold a layout's pictures and passes.
std::vector<std::string> foldersOf(Layout layout);

/// Places a sequence's frames in a folder as its DataSet's Layout has them, and writes the files that go with
/// them.
class LayoutWriter {
 public:
  /// `wanted` and `shots` must outlive the writer. Throws InputError if the layout cannot hold these shots.
  LayoutWriter(const DataSet& wanted, const ShotList& shots, Log& log);

  /// What each frame is called below the folder, with no ending. Empty if they are just numbered.
  const std::vector<std::string>& frameNames() const { return names_; }
  /// The layout's files. Throws InputError if they would replace another program's COLMAP model.
  std::vector<Destination> outputs(const fs::path& chosenBelow, const Files& files) const;

  /// Whether addPoints() should be given this frame's picture and position pass.
  bool wantsPointsOf(size_t frame) const;
  void addPoints(size_t frame, const Image& picture, const AovImage& positions);

  /// `pictures` are the frames' files.
  void write(const std::vector<std::string>& pictures, Files& files, std::vector<std::string>& written) const;

 private:
  void placeForColmap();
  void placeForNerf(Log& log);
  std::vector<fs::path> paths() const;

  const DataSet& wanted_;
  const ShotList& shots_;
  std::vector<std::string> names_;
  std::vector<ColmapImage> images_;
};

}  // namespace headlight
