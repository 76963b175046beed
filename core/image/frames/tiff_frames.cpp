#include "core/image/codecs/tiff.h"
#include "core/image/frames/frame_reader.h"

namespace headlight {
namespace {

NumberImage numbersOfPage(TiffSamples samples, const Location& where) {
  NumberImage image{.size = samples.size, .channels = samples.channels};
  if (!image.storeAsType(samples.type))
    throw InputError(where, "this kind of TIFF is not read; save it with 8, 16 or 32 bits");
  image.bytes = std::move(samples.bytes);
  image.layout = fmt::format("a TIFF's {} channels of numbers", image.channels);
  if (samples.type != "u2" || !samples.isGreyOrRgb) return image;
  DeepImage deep{image.size, std::vector<DeepPixel>(areaOf(image.size))};
  const size_t step = image.channels >= 3 ? 1 : 0;
  for (size_t i = 0; i < deep.pixels.size(); ++i) {
    const double alpha = image.channels % 2 == 0 ? image.at(i, image.channels - 1) : UINT16_MAX;
    deep.pixels[i] = {image.at(i, 0), image.at(i, step), image.at(i, 2 * step), alpha};
  }
  return levelsOf(deep);
}

class TiffFrames : public FrameReader {
 public:
  TiffFrames(std::string_view bytes, const Location& where) : file_(bytes, where), where_(where) {}

  std::optional<StoredFrame> next() override {
    if (std::exchange(hasStarted_, true) && !file_.turnPage()) return std::nullopt;
    StoredFrame frame;
    if (std::optional<TiffSamples> samples = file_.deepSamples()) {
      frame.numbers = numbersOfPage(std::move(*samples), where_);
    } else {
      frame.image = file_.image();
    }
    return frame;
  }

 private:
  TiffFile file_;
  Location where_;
  bool hasStarted_ = false;
};

}  // namespace

std::unique_ptr<FrameReader> readTiffFrames(std::string_view bytes, const Location& where) {
  return std::make_unique<TiffFrames>(bytes, where);
}

}  // namespace headlight
