// Animated GIF through giflib, with one palette for all frames.
#include <gif_lib.h>

#include <array>

#include "core/image/animation/palette.h"
#include "core/image/animation/sequence_writer.h"

namespace headlight {
namespace {

constexpr uint8_t gifClearIndex = 255;
/// Browsers slow a frame of less than 2/100 s down to 1/10 s.
constexpr double fastestFps = 50;

std::vector<vec3> paletteFor(const SequenceSpec& spec) {
  const size_t previews = std::min<size_t>(spec.frames, 40);
  ColorCensus census;
  for (size_t i = 0; i < previews; ++i) census.add(spec.preview(i * spec.frames / previews));
  return census.palette(gifClearIndex);
}

class GifWriter : public SequenceWriter {
 public:
  GifWriter(const SequenceSpec& spec, Files& files)
      : spec_(spec), file_(files.create(spec.output)), palette_(paletteFor(spec)) {
    const auto collect = [](GifFileType* gif, const GifByteType* data, int size) {
      static_cast<std::string*>(gif->UserData)
          ->append(reinterpret_cast<const char*>(data), static_cast<size_t>(size));
      return size;
    };
    gif_.reset(EGifOpen(&pending_, collect, nullptr));
    if (!gif_) throw std::bad_alloc();
    std::array<GifColorType, 256> colors{};
    for (size_t i = 0; i < palette_.size(); ++i) {
      const Pixel color(palette_[i], 0);
      colors[i] = {color.r, color.g, color.b};
    }
    const ColorMapObject map{.ColorCount = colors.size(), .BitsPerPixel = 8, .Colors = colors.data()};
    EGifSetGifVersion(gif_.get(), true);
    check(EGifPutScreenDesc(gif_.get(), spec.size.x, spec.size.y, 8, gifClearIndex, &map));
    check(EGifPutExtensionLeader(gif_.get(), APPLICATION_EXT_FUNC_CODE));
    check(EGifPutExtensionBlock(gif_.get(), 11, "NETSCAPE2.0"));
    check(EGifPutExtensionBlock(gif_.get(), 3, "\x01\x00\x00"));  // Loop for ever.
    check(EGifPutExtensionTrailer(gif_.get()));
  }

  std::string encode(const Image& frame) const override {
    return ditherToPalette(frame, palette_, gifClearIndex);
  }

  void append(size_t index, std::string_view indices) override {
    std::vector<GifPixelType> pixels(indices.begin(), indices.end());
    // Over an opaque frame, what has not changed can be left clear, which compresses to almost nothing.
    for (size_t i = 0; i < previous_.size(); ++i)
      pixels[i] = indices[i] == previous_[i] ? gifClearIndex : pixels[i];
    if (!spec_.hasAlpha) previous_ = indices;

    const GraphicsControlBlock control{
        .DisposalMode = spec_.hasAlpha ? DISPOSE_BACKGROUND : DISPOSE_DO_NOT,
        .DelayTime = static_cast<int>(frameTicks(index, std::min(spec_.fps, fastestFps), 100)),
        .TransparentColor = gifClearIndex};
    std::array<GifByteType, 4> extension{};
    EGifGCBToExtension(&control, extension.data());
    check(EGifPutExtension(gif_.get(), GRAPHICS_EXT_FUNC_CODE, extension.size(), extension.data()));
    check(EGifPutImageDesc(gif_.get(), 0, 0, spec_.size.x, spec_.size.y, false, nullptr));
    check(EGifPutLine(gif_.get(), pixels.data(), static_cast<int>(pixels.size())));
    file_->write(std::exchange(pending_, ""));
  }

  void finish() override {
    gif_.reset();
    file_->write(pending_);
    file_->commit();
  }

 private:
  struct Close {
    void operator()(GifFileType* gif) const { EGifCloseFile(gif, nullptr); }
  };

  void check(int status) const {
    if (status != GIF_OK)
      throw MachineError("the GIF encoder failed: {}; free some memory", GifErrorString(gif_->Error));
  }

  SequenceSpec spec_;
  std::unique_ptr<OutputFile> file_;
  std::vector<vec3> palette_;
  std::string previous_;
  std::string pending_;
  std::unique_ptr<GifFileType, Close> gif_;
};

}  // namespace

std::unique_ptr<SequenceWriter> openGif(const SequenceSpec& spec, Files& files, Log& log) {
  if (spec.fps > fastestFps) {
    log.warn({spec.output.string()},
             "a GIF plays at most {} frames a second, so this one is slowed; lower --fps", fastestFps);
  }
  return std::make_unique<GifWriter>(spec, files);
}

}  // namespace headlight
