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

struct PixelBox {
  ivec2 corner;
  ivec2 size;
};

/// The box round the pixels that differ from the canvas. It has one pixel if nothing has changed.
PixelBox changedBox(std::string_view indices, std::string_view canvas, size_t width) {
  ivec2 low(INT32_MAX);
  ivec2 high(0);
  for (size_t y = 0; y < indices.size() / width; ++y) {
    for (size_t x = 0; x < width; ++x) {
      if (indices[y * width + x] == canvas[y * width + x]) continue;
      low = glm::min(low, ivec2(x, y));
      high = glm::max(high, ivec2(x, y));
    }
  }
  low = glm::min(low, high);
  return {low, high - low + 1};
}

/// A stretch that has not changed may be left clear, which pays if it has detail, and not if it is a few long
/// runs.
std::vector<GifPixelType> rowOver(std::string_view indices, std::string_view canvas) {
  std::vector<GifPixelType> row(indices.begin(), indices.end());
  for (size_t start = 0, end = 0; start < row.size(); start = end + 1) {
    size_t changes = 0;
    for (end = start; end < row.size() && indices[end] == canvas[end]; ++end)
      changes += end > start && indices[end] != indices[end - 1] ? 1U : 0U;
    if (changes >= 8) std::fill(row.data() + start, row.data() + end, gifClearIndex);
  }
  return row;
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
    check(EGifPutComment(gif_.get(), makersMark.data()));
  }

  std::string encode(const Image& frame) const override {
    return ditherToPalette(frame, palette_, gifClearIndex);
  }

  void append(size_t index, std::string_view indices) override {
    // A transparent frame is wiped after its turn, and an opaque one stays under the next.
    if (spec_.hasAlpha || index == 0) canvas_.assign(indices.size(), static_cast<char>(gifClearIndex));
    const auto width = static_cast<size_t>(spec_.size.x);
    // Some readers take a first frame that is smaller than the picture to have an opaque border.
    const PixelBox box = index == 0 ? PixelBox{{0, 0}, spec_.size} : changedBox(indices, canvas_, width);
    const GraphicsControlBlock control{
        .DisposalMode = spec_.hasAlpha ? DISPOSE_BACKGROUND : DISPOSE_DO_NOT,
        .DelayTime = static_cast<int>(frameTicks(index, std::min(spec_.fps, fastestFps), 100)),
        .TransparentColor = gifClearIndex};
    std::array<GifByteType, 4> extension{};
    EGifGCBToExtension(&control, extension.data());
    check(EGifPutExtension(gif_.get(), GRAPHICS_EXT_FUNC_CODE, extension.size(), extension.data()));
    check(EGifPutImageDesc(gif_.get(), box.corner.x, box.corner.y, box.size.x, box.size.y, false, nullptr));
    for (int y = box.corner.y; y < box.corner.y + box.size.y; ++y) {
      const size_t start = static_cast<size_t>(y) * width + static_cast<size_t>(box.corner.x);
      const auto rowOf = [&](std::string_view all) {
        return all.substr(start, static_cast<size_t>(box.size.x));
      };
      std::vector<GifPixelType> row = rowOver(rowOf(indices), rowOf(canvas_));
      check(EGifPutLine(gif_.get(), row.data(), box.size.x));
    }
    canvas_ = indices;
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
  /// The indices that a frame is laid over.
  std::string canvas_;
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
