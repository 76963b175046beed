#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace headlight {

namespace fs = std::filesystem;

/// Each writer puts this within the first or the last bytes of its file, where readers pass over it. A mark
/// in the file needs no record beside it, and stays true when the folder is copied.
constexpr std::string_view makersMark = "drawn-by-Headlight";

/// An incomplete still has this mark too, if it is a PNG.
constexpr std::string_view incompleteMark = "incomplete-in-Headlight";

/// The first and the last bytes of a file, or all of a short one.
std::string endsOfFile(const fs::path& path);

/// Release 0.1.0 wrote no mark, but its PNGs start with a tiny IDAT chunk that holds a flushed deflate block.
bool isPngOfFirstRelease(std::string_view bytes);

/// Whether the file is a picture or a video that Headlight wrote.
bool hasMakersMark(const fs::path& path);

/// A file to be written.
struct Destination {
  fs::path path;
  /// The flag that asks for the file.
  std::string flag = "-o";
  /// Set if Headlight chose the name: the folder above it that the user named, which is empty for the current
  /// one.
  std::optional<fs::path> chosenBelow;
  /// Whether Headlight wrote the file that has this name now.
  bool (*isOwn)(const fs::path&) = hasMakersMark;

  /// The first link among the steps that Headlight chose.
  std::optional<fs::path> chosenLink() const;
};

}  // namespace headlight
