// Animated PNG: each frame is a still PNG's compressed data under new chunk names.
#include "core/base/binary/bytes.h"
#include "core/image/animation/sequence_writer.h"
#include "core/image/codecs/png.h"

namespace headlight {
namespace {

/// Seconds a frame, as a fraction of two 16-bit numbers.
std::string frameDelay(double fps) {
  long numerator = 1;
  while (std::abs(std::remainder(fps * static_cast<double>(numerator), 1)) > 1e-6 &&
         std::max(fps, 1.0) * static_cast<double>(numerator + 1) < UINT16_MAX) {
    ++numerator;
  }
  return bigEndian(static_cast<uint64_t>(numerator), 2) +
         bigEndian(static_cast<uint64_t>(std::lround(fps * static_cast<double>(numerator))), 2);
}

class ApngWriter : public SequenceWriter {
 public:
  ApngWriter(const SequenceSpec& spec, Files& files)
      : spec_(spec), file_(files.create(spec.output)), delay_(frameDelay(spec.fps)) {}

  std::string encode(const Image& frame) const override { return encodePng(frame); }

  void append(size_t index, std::string_view png) override {
    for (const auto& [name, data] : pngChunks(png)) {
      if (name == "IHDR") beginFrame(index, data);
      if (name == "IDAT")
        file_->write(index == 0 ? pngChunk(name, data)
                                : pngChunk("fdAT", bigEndian(sequence_++).append(data)));
    }
  }

  void finish() override {
    file_->write(pngChunk("IEND", ""));
    file_->commit();
  }

 private:
  void beginFrame(size_t index, std::string_view header) {
    constexpr int loopForEver = 0;
    if (index == 0) {
      file_->write(pngSignature);
      file_->write(pngChunk("IHDR", header) + pngMakersMark() +
                   pngChunk("acTL", bigEndian(spec_.frames) + bigEndian(loopForEver)));
    }
    // The whole picture at offset (0, 0), replacing the frame before.
    file_->write(pngChunk("fcTL", bigEndian(sequence_++).append(header.substr(0, 8)) + bigEndian(0, 8) +
                                      delay_ + bigEndian(0, 2)));
  }

  SequenceSpec spec_;
  std::unique_ptr<OutputFile> file_;
  std::string delay_;
  uint32_t sequence_ = 0;
};

}  // namespace

std::unique_ptr<SequenceWriter> openApng(const SequenceSpec& spec, Files& files, Log& log) {
  // Unlike WebP, it keeps its exact rate, since it is also read as lossless video.
  if (spec.fps >= 100)
    log.note({spec.output.string()}, "browsers slow down frames of 10 ms or less; for them, lower --fps");
  return std::make_unique<ApngWriter>(spec, files);
}

}  // namespace headlight
