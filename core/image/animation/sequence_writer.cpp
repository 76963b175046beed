#include "core/image/animation/sequence_writer.h"

#include <array>

#include "core/base/system/input_file.h"

namespace headlight {
namespace {

struct AnimationFormat {
  std::string_view ending;
  std::unique_ptr<SequenceWriter> (*open)(const SequenceSpec&, Files&, Log&);
};

constexpr auto animationFormats = std::to_array<AnimationFormat>({{".gif", openGif},
                                                                  {".apng", openApng},
                                                                  {".webp", openWebp},
                                                                  {".mp4", openMp4},
                                                                  {".webm", openWebm},
                                                                  {".html", openViewer}});

const AnimationFormat* animationFormatOf(const fs::path& output) {
  if (endingOf(output) == ".webp" && isFramePattern(output)) return nullptr;
  for (const AnimationFormat& format : animationFormats) {
    if (endingOf(output) == format.ending) return &format;
  }
  return nullptr;
}

}  // namespace

bool isAnimationFile(const fs::path& output) {
  return animationFormatOf(output) != nullptr;
}

std::unique_ptr<SequenceWriter> openSequence(const SequenceSpec& spec, Files& files, Log& log) {
  if (spec.columns) return openSpriteSheet(spec, files, log);
  const AnimationFormat* format = animationFormatOf(spec.output);
  return format != nullptr ? format->open(spec, files, log) : openFrameFiles(spec, files, log);
}

uint64_t frameTicks(size_t index, double fps, int ticksPerSecond) {
  const auto startOf = [&](size_t frame) {
    return std::llround(static_cast<double>(frame) * ticksPerSecond / fps);
  };
  return static_cast<uint64_t>(startOf(index + 1) - startOf(index));
}

}  // namespace headlight
