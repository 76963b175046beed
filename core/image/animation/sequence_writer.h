#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "core/base/system/files.h"
#include "core/image/image.h"

namespace headlight {

namespace fs = std::filesystem;

/// Text under this keyword tells a PNG frame from a still in the same folder. A frame that is named after its
/// camera holds that name, and a still whose name ends in a number holds `notAFrame`.
constexpr std::string_view frameKeyword = "Frame";
constexpr std::string_view notAFrame = "(a still)";

struct SequenceSpec {
  /// A folder, a pattern with {frame}, or one file whose ending picks the format.
  fs::path output;
  /// A name for each frame, which takes the place of its number. Empty for numbered frames.
  std::vector<std::string> names;
  /// The name of each frame's camera, if the frames are named after their cameras. See frameKeyword.
  std::vector<std::string> cameraNames;
  ivec2 size{0};
  bool hasAlpha = false;
  /// What fills the cells of a sprite sheet that have no frame.
  Pixel background{0};
  size_t frames = 0;
  double fps = 30;
  /// The quality of a lossy format, from 1 to 100.
  std::optional<int> quality;
  /// The number of columns, if the output is a sprite sheet.
  std::optional<int> columns;
  /// For a viewer: the last frame leads on to the first, and later frames show the model turned to the right.
  bool loops = true;
  bool turnsRight = false;
  /// Draws a frame ahead of its turn, perhaps smaller, for a format that has to choose its colours first.
  std::function<Image(size_t)> preview;
};

/// Takes frames one at a time and keeps none, so that memory does not grow with their number. A writer that
/// is destroyed before finish() leaves no partial file.
class SequenceWriter {
 public:
  virtual ~SequenceWriter() = default;

  /// The costly half of adding a frame. Several threads may call it at once.
  virtual std::string encode(const Image& frame) const = 0;
  /// Takes what encode() made, in the frames' order.
  virtual void append(size_t index, std::string_view encoded) = 0;
  virtual void finish() = 0;
};

/// Whether the name's ending picks a format that holds all frames in one file.
bool isAnimationFile(const fs::path& output);

/// Whether the name has {frame} in it.
bool isFramePattern(const fs::path& output);

/// Throws InputError unless a sprite sheet can have this name.
void checkSpriteSheetName(const fs::path& output);

/// Names each frame's file, for an output that has a file a frame. Throws InputError for a name that frames
/// cannot have.
std::vector<std::string> frameFileNames(const SequenceSpec& spec);

/// What each frame's file name has before and after the frame's own name. It throws as frameFileNames does.
std::pair<std::string, std::string> frameAffixes(const SequenceSpec& spec);

/// A name made fit to be part of a pattern, in which "{{frame}}" stands for the text "{frame}".
std::string withLiteralFrame(std::string_view name);
std::string withoutFrameEscapes(std::string_view pattern);

/// Throws InputError for a name that no format takes, and MachineError if the output cannot be written.
std::unique_ptr<SequenceWriter> openSequence(const SequenceSpec& spec, Files& files, Log& log);

std::unique_ptr<SequenceWriter> openFrameFiles(const SequenceSpec& spec, Files& files, Log& log);
std::unique_ptr<SequenceWriter> openSpriteSheet(const SequenceSpec& spec, Files& files, Log& log);
std::unique_ptr<SequenceWriter> openViewer(const SequenceSpec& spec, Files& files, Log& log);
std::unique_ptr<SequenceWriter> openGif(const SequenceSpec& spec, Files& files, Log& log);
std::unique_ptr<SequenceWriter> openApng(const SequenceSpec& spec, Files& files, Log& log);
std::unique_ptr<SequenceWriter> openWebp(const SequenceSpec& spec, Files& files, Log& log);
std::unique_ptr<SequenceWriter> openMp4(const SequenceSpec& spec, Files& files, Log& log);
std::unique_ptr<SequenceWriter> openWebm(const SequenceSpec& spec, Files& files, Log& log);

/// How long a frame shows in a format that counts whole ticks. Rounding does not add up over the frames.
uint64_t frameTicks(size_t index, double fps, int ticksPerSecond);

}  // namespace headlight
