#include "core/image/texture/texture_image.h"

#include <spng.h>

#include <array>

#include "core/base/binary/bytes.h"
#include "core/image/checks.h"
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

vec3 brightColorOf(std::span<const Pixel> pixels) {
  std::vector<Pixel> sample;
  // An odd step does not fall in with the rows.
  for (size_t i = 0; i < pixels.size(); i += pixels.size() / 1024 | 1) {
    if (pixels[i].a > 0) sample.push_back(pixels[i]);
  }
  if (sample.empty()) return vec3(1);
  const auto bright = sample.begin() + std::ssize(sample) / 20;
  std::ranges::nth_element(sample, bright, std::greater(), [](Pixel pixel) { return largest(vec3(pixel)); });
  return vec3(*bright) / 255.0F;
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

}  // namespace

TextureImage::TextureImage(Image image) {
  hold(Bitmap::of(std::move(image)));
}

TextureImage::TextureImage(std::string_view file, Location where, IfClear ifClear)
    : where_(std::move(where)), ifClear_(ifClear) {
  if (!isExr(file)) {
    file_ = file;
    return;
  }
  ExrImage both = decodeExr(file, where_);
  hold(Bitmap::of(std::move(both.asColors)));
  asNumbers_ = std::make_shared<const TextureImage>(std::move(both.asNumbers));
}

TextureImage::TextureImage(const TextureImage& original, const Levels& levels)
    : file_(original.file_), where_(original.where_), ifClear_(original.ifClear_) {
  if (!file_.empty()) levels_ = original.levels_;
  levels_.push_back(levels);
  if (file_.empty()) hold(Bitmap::of(original.whole()));
}

std::optional<ivec2> TextureImage::sizeIfStreamed() const {
  return levels_.empty() ? sizeIfHugePng(file_) : std::nullopt;
}

void TextureImage::hold(Bitmap bitmap) const {
  const auto isClear = [&] { return bitmap.hasAlpha && allHaveAlpha(bitmap.pixels(), 0); };
  if (ifClear_ == IfClear::MakeOpaque && isClear()) {
    makeOpaque(bitmap.pixels());
    bitmap.hasAlpha = false;
  }
  for (const Levels& levels : levels_) {
    levels.applyTo(bitmap.pixels());
    bitmap.hasAlpha = !allHaveAlpha(bitmap.pixels(), 255);
  }
  if (!facts_) facts_ = {bitmap.size, bitmap.hasAlpha, isClear(), brightColorOf(bitmap.pixels())};
  decoded_ = std::move(bitmap);
}

void TextureImage::decodeFile() const {
  const std::optional<ivec2> size = sizeIfStreamed();
  if (!size) return hold(decodeBitmap(file_, where_));
  checkImageSize(*size, file_.size(), where_);
  Facts found{.size = *size, .isClear = true};
  const bool isSound = decodeBands(file_, *size, [&](int /*top*/, std::span<const Pixel> rows) {
    found.hasAlpha = found.hasAlpha || !allHaveAlpha(rows, 255);
    found.isClear = found.isClear && allHaveAlpha(rows, 0);
  });
  if (!isSound) throw damagedImage(where_);
  facts_ = found.isClear && ifClear_ == IfClear::MakeOpaque ? Facts{*size} : found;
}

const TextureImage::Facts& TextureImage::facts() const {
  const std::scoped_lock lock(mutex_);
  try {
    if (!facts_) decodeFile();
  } catch (const InputError& error) {
    facts_ = {.size = ivec2(1), .damage = error.what()};
  }
  return *facts_;
}

bool TextureImage::wasFoundDamaged() const {
  const std::scoped_lock lock(mutex_);
  return facts_ && !facts_->damage.empty();
}

bool TextureImage::mayHaveAlpha() const {
  if (file_.empty()) return hasAlpha();
  if (!file_.starts_with(pngSignature)) return !file_.starts_with("\xFF\xD8");
  constexpr size_t colorTypeAt = 25;
  constexpr char withAlpha = 4;
  return file_.size() <= colorTypeAt || (file_[colorTypeAt] & withAlpha) != 0 ||
         file_.find("tRNS") != std::string::npos;
}

void TextureImage::release() const {
  const std::scoped_lock lock(mutex_);
  if (!file_.empty()) decoded_ = {};
}

size_t TextureImage::memoryBytes() const {
  const std::scoped_lock lock(mutex_);
  return file_.size() + (facts_ ? areaOf(facts_->size) * sizeof(Pixel) * 4 / 3 : 0);
}

void TextureImage::forEachBand(const BandSink& sink) const {
  const Facts& known = facts();
  if (!known.damage.empty()) return sink(0, std::array{Pixel(255)});
  if (!sizeIfStreamed()) {
    std::unique_lock lock(mutex_);
    if (!decoded_.first) decodeFile();
    const Bitmap bitmap = decoded_;
    lock.unlock();
    return sink(0, bitmap.pixels());
  }
  const bool isWhole = decodeBands(file_, known.size, [&](int top, std::span<Pixel> rows) {
    if (!known.hasAlpha) makeOpaque(rows);
    sink(top, rows);
  });
  if (!isWhole) throw std::bad_alloc();  // The bytes were sound the first time.
}

Image TextureImage::whole() const {
  Image image(size(), hasAlpha());
  forEachBand(
      [&](int top, std::span<const Pixel> rows) { std::copy(rows.begin(), rows.end(), image.row(top)); });
  return image;
}

}  // namespace headlight
