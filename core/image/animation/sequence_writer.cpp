#include "core/image/animation/sequence_writer.h"

#include <array>

#include "core/base/input_file.h"

namespace headlight {
namespace {

struct AnimationFormat {
  std::string_view ending;
  std::unique_ptr<SequenceWriter> (*open)(const SequenceSpec&, Log&);
};

constexpr auto animationFormats = std::to_array<AnimationFormat>(
    {{".gif", openGif}, {".apng", openApng}, {".webp", openWebp}, {".mp4", openMp4}, {".webm", openWebm}});

}  // namespace

std::unique_ptr<SequenceWriter> openSequence(const SequenceSpec& spec, Log& log) {
  for (const AnimationFormat& format : animationFormats) {
    if (endingOf(spec.output) == format.ending) return format.open(spec, log);
  }
  return openFrameFiles(spec, log);
}

uint64_t frameTicks(size_t index, double fps, int ticksPerSecond) {
  const auto startOf = [&](size_t frame) {
    return std::llround(static_cast<double>(frame) * ticksPerSecond / fps);
  };
  return static_cast<uint64_t>(startOf(index + 1) - startOf(index));
}

}  // namespace headlight
