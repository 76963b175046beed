// All frames in one picture, row by row. A PNG is written as its rows fill; the other encoders need it whole.
#include "core/base/limits.h"
#include "core/base/system/input_file.h"
#include "core/image/animation/sequence_writer.h"
#include "core/image/codecs/encode.h"
#include "core/image/codecs/png.h"

namespace headlight {
namespace {

class SpriteSheetWriter : public SequenceWriter {
 public:
  SpriteSheetWriter(const SequenceSpec& spec, ivec2 cells, bool isPng, Files& files)
      : spec_(spec),
        cells_(cells.x, isPng ? 1 : cells.y),
        file_(files.create(spec.output)),
        held_(spec.size * cells_, spec.hasAlpha, spec.background) {
    if (isPng) png_.emplace(spec.size * cells, spec.hasAlpha ? PngLayout::Rgba : PngLayout::Rgb);
  }

  std::string encode(const Image& frame) const override {
    return {reinterpret_cast<const char*>(frame.bytes()), frame.pixels.size() * sizeof(Pixel)};
  }

  void append(size_t index, std::string_view pixels) override {
    const int cell = static_cast<int>(index) % (cells_.x * cells_.y);
    const ivec2 corner = ivec2(cell % cells_.x, cell / cells_.x) * spec_.size;
    const size_t rowBytes = static_cast<size_t>(spec_.size.x) * sizeof(Pixel);
    for (int y = 0; y < spec_.size.y; ++y)
      pixels.copy(reinterpret_cast<char*>(&held_.at(corner.x, corner.y + y)), rowBytes,
                  static_cast<size_t>(y) * rowBytes);
    if (cell + 1 < cells_.x * cells_.y && index + 1 < spec_.frames) return;
    file_->write(png_ ? png_->add(held_) : encodeStill(held_, spec_.output, spec_.quality));
    std::fill(held_.pixels.begin(), held_.pixels.end(), spec_.background);
  }

  void finish() override { file_->commit(); }

 private:
  SequenceSpec spec_;
  /// The columns and rows of frames in `held_`.
  ivec2 cells_;
  std::unique_ptr<OutputFile> file_;
  Image held_;
  std::optional<PngEncoder> png_;
};

}  // namespace

void checkSpriteSheetName(const fs::path& output) {
  refuseExrGrid(output);
  if (output == "-" || (hasStillEnding(output) && !isFramePattern(output))) return;
  throw InputError({output.string()},
                   "--columns makes one picture; name a .png, .webp or .jpg, or leave --columns out");
}

std::unique_ptr<SequenceWriter> openSpriteSheet(const SequenceSpec& spec, Files& files, Log& /*log*/) {
  checkSpriteSheetName(spec.output);
  const auto frames = static_cast<int>(spec.frames);
  const int columns = std::min(*spec.columns, frames);
  const ivec2 cells(columns, (frames + columns - 1) / columns);
  const bool isPng = spec.output == "-" || endingOf(spec.output) == ".png";
  const dvec2 size = dvec2(spec.size) * dvec2(cells);
  if (size.x > limits::pictureSide || size.y > (isPng ? INT32_MAX : limits::pictureSide)) {
    throw InputError({spec.output.string()},
                     "the sprite sheet would be {:.0f}x{:.0f}, past the limit of {} pixels a side; change "
                     "--columns, or lower --frames or --size, which is one frame's",
                     size.x, size.y, limits::pictureSide);
  }
  checkStillFormat(spec.output, size, spec.hasAlpha);
  return std::make_unique<SpriteSheetWriter>(spec, cells, isPng, files);
}

}  // namespace headlight
