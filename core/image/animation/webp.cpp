// Animated WebP. libwebp encodes the frames; the container is written here, because the library's
// muxer holds every frame in memory and merges frames that are alike.
#include "core/image/codecs/webp.h"

#include "core/base/binary/bytes.h"
#include "core/image/animation/sequence_writer.h"

namespace headlight {
namespace {

/// Browsers slow a frame of 10 ms or less down to 100 ms.
constexpr double fastestWebpFps = 90;

class WebpWriter : public SequenceWriter {
 public:
  WebpWriter(const SequenceSpec& spec, Files& files)
      : spec_(spec),
        file_(files.create(spec.output)),
        extent_(littleEndian(static_cast<uint64_t>(spec.size.x - 1), 3) +
                littleEndian(static_cast<uint64_t>(spec.size.y - 1), 3)) {
    constexpr unsigned animated = 0x02;
    constexpr unsigned withAlpha = 0x10;
    file_->write("RIFF....WEBP");
    writeChunk("VP8X", littleEndian(animated | (spec.hasAlpha ? withAlpha : 0)) + extent_);
    writeChunk("ANIM", littleEndian(0, 6));  // A clear canvas; loop for ever.
  }

  std::string encode(const Image& frame) const override {
    std::string chunks;
    forEachWebpChunk(encodeWebp(frame, spec_.quality), [&](std::string_view name, std::string_view data) {
      if (name != "VP8X")
        chunks.append(name).append(littleEndian(data.size())).append(data).append(data.size() % 2, '\0');
    });
    return chunks;
  }

  void append(size_t index, std::string_view chunk) override {
    constexpr unsigned replaceCanvas = 0x02;
    const std::string header = littleEndian(0, 6) + extent_ +
                               littleEndian(frameTicks(index, std::min(spec_.fps, fastestWebpFps), 1000), 3) +
                               littleEndian(replaceCanvas, 1);
    writeChunk("ANMF", header + std::string(chunk) + (index + 1 == spec_.frames ? webpMakersMark() : ""));
  }

  void finish() override {
    file_->overwrite(4, littleEndian(riffSize_));
    file_->commit();
  }

 private:
  /// Every payload here has an even length, so none needs padding.
  void writeChunk(std::string_view name, const std::string& payload) {
    riffSize_ += 8 + payload.size();
    if (riffSize_ >= UINT32_MAX)
      throw InputError({spec_.output.string()}, "WebP holds at most 4 GiB; write a .webm");
    file_->write(std::string(name) + littleEndian(payload.size()) + payload);
  }

  SequenceSpec spec_;
  std::unique_ptr<OutputFile> file_;
  std::string extent_;
  uint64_t riffSize_ = 4;
};

}  // namespace

std::unique_ptr<SequenceWriter> openWebp(const SequenceSpec& spec, Files& files, Log& log) {
  checkWebpSize(spec.size, {spec.output.string()});
  if (spec.fps > fastestWebpFps) {
    log.warn({spec.output.string()},
             "browsers play a WebP at most {} frames a second, so this one is slowed; lower --fps",
             fastestWebpFps);
  }
  return std::make_unique<WebpWriter>(spec, files);
}

}  // namespace headlight
