#include "core/image/texture_image.h"

#include <spng.h>

#include "core/base/bytes.h"
#include "core/image/codecs/decode.h"
#include "core/image/codecs/exr.h"
#include "core/image/codecs/png.h"

namespace headlight {
namespace {

/// The size of a PNG that is worth decoding twice to save memory, and that can be decoded row by row.
std::optional<ivec2> sizeIfHugePng(std::string_view bytes) {
  constexpr size_t interlacingAt = 28;
  if (!bytes.starts_with(pngSignature) || bytes.size() <= interlacingAt || bytes.substr(12, 4) != "IHDR")
    return std::nullopt;
  const ivec2 size(load<int32_t>(&bytes[16], std::endian::big), load<int32_t>(&bytes[20], std::endian::big));
  const bool isHuge = static_cast<double>(size.x) * size.y > 8192.0 * 8192;
  return isHuge && bytes[interlacingAt] == 0 ? std::optional(size) : std::nullopt;
}

/// False if the PNG is damaged.
bool decodeBands(std::string_view png, ivec2 size, const std::function<void(int, std::span<Pixel>)>& sink) {
  const std::unique_ptr<spng_ctx, decltype(&spng_ctx_free)> decoder(spng_ctx_new(SPNG_CTX_IGNORE_ADLER32),
                                                                    spng_ctx_free);
  if (!decoder) throw std::bad_alloc();
  spng_set_crc_action(decoder.get(), SPNG_CRC_USE, SPNG_CRC_USE);  // As stb_image does for smaller ones.
  spng_set_png_buffer(decoder.get(), png.data(), png.size());
  if (spng_decode_image(decoder.get(), nullptr, 0, SPNG_FMT_RGBA8,
                        SPNG_DECODE_TRNS | SPNG_DECODE_PROGRESSIVE) != 0)
    return false;
  Image band({size.x, 16}, true);
  const auto width = static_cast<size_t>(size.x);
  for (int top = 0; top < size.y; top += band.height) {
    const int rows = std::min(band.height, size.y - top);
    for (int y = 0; y < rows; ++y) {
      const int status = spng_decode_row(decoder.get(), band.row(y), width * sizeof(Pixel));
      if (status != (top + y + 1 == size.y ? SPNG_EOI : SPNG_OK)) return false;
    }
    sink(top, std::span(band.pixels).first(static_cast<size_t>(rows) * width));
  }
  return true;
}

bool allHaveAlpha(std::span<const Pixel> pixels, uint8_t alpha) {
  return std::all_of(pixels.begin(), pixels.end(), [alpha](Pixel pixel) { return pixel.a == alpha; });
}

void makeOpaque(std::span<Pixel> pixels) {
  for (Pixel& pixel : pixels) pixel.a = 255;
}

}  // namespace

TextureImage::TextureImage(Image image)
    : size_(image.size()), hasAlpha_(image.hasAlpha), decoded_(std::make_shared<Image>(std::move(image))) {}

TextureImage TextureImage::decode(std::string_view bytes, const Location& where) {
  if (isExr(bytes)) {
    ExrImage both = decodeExr(bytes, where);
    TextureImage image(std::move(both.asColors));
    image.asNumbers_ = std::make_shared<const TextureImage>(std::move(both.asNumbers));
    return image;
  }
  const std::optional<ivec2> size = sizeIfHugePng(bytes);
  if (!size) return TextureImage(decodeImage(bytes, where));
  checkImageSize(*size, bytes.size(), where);
  TextureImage image;
  image.size_ = *size;
  image.isPngClear_ = true;
  const bool isSound = decodeBands(bytes, *size, [&](int /*top*/, std::span<const Pixel> rows) {
    image.hasAlpha_ = image.hasAlpha_ || !allHaveAlpha(rows, 255);
    image.isPngClear_ = image.isPngClear_ && allHaveAlpha(rows, 0);
  });
  if (!isSound) throw InputError(where, "the image is damaged or cut short; save or copy it again");
  image.png_ = bytes;
  return image;
}

bool TextureImage::isWhollyClear() const {
  return hasAlpha_ && (decoded_ ? allHaveAlpha(decoded_->pixels, 0) : isPngClear_);
}

void TextureImage::dropAlpha() {
  hasAlpha_ = false;
  dropsAlpha_ = true;
  if (!decoded_) return;
  makeOpaque(decoded_->pixels);
  decoded_->hasAlpha = false;
}

void TextureImage::forEachBand(const BandSink& sink) const {
  if (decoded_) return sink(0, decoded_->pixels);
  const bool isWhole = decodeBands(png_, size_, [&](int top, std::span<Pixel> rows) {
    if (dropsAlpha_) makeOpaque(rows);
    sink(top, rows);
  });
  if (!isWhole) throw std::bad_alloc();  // The bytes were sound when they were loaded.
}

std::shared_ptr<const Image> TextureImage::whole() const {
  if (decoded_) return decoded_;
  const auto image = std::make_shared<Image>(size_, hasAlpha_);
  forEachBand(
      [&](int top, std::span<const Pixel> rows) { std::copy(rows.begin(), rows.end(), image->row(top)); });
  return image;
}

}  // namespace headlight
