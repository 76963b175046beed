#include "core/image/texture/texture_image.h"

#include "core/image/checks.h"
#include "core/image/codecs/decode.h"
#include "core/image/codecs/exr.h"
#include "core/image/codecs/png_decoder.h"

namespace headlight {
namespace {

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
  if (!file_.empty()) return;
  hold(Bitmap::of(original.whole()));
  facts_->damage = original.damage();
}

std::optional<ivec2> TextureImage::sizeIfStreamed() const {
  const std::optional<PngHeader> png = pngHeader(file_);
  // Only a huge image is worth decoding twice to save memory.
  const bool isStreamed =
      levels_.empty() && png && !png->isInterlaced && areaOf(png->size) > areaOf(ivec2(8192));
  return isStreamed ? std::optional(png->size) : std::nullopt;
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
  Facts found{.size = *size, .isClear = true};
  decodePngBands(file_, where_, [&](int /*top*/, std::span<const Pixel> rows) {
    found.hasAlpha = found.hasAlpha || !allHaveAlpha(rows, 255);
    found.isClear = found.isClear && allHaveAlpha(rows, 0);
  });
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
  const std::optional<PngHeader> png = pngHeader(file_);
  return png ? png->mayHaveAlpha : !file_.starts_with("\xFF\xD8");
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
  decodePngBands(file_, where_, [&](int top, std::span<Pixel> rows) {
    if (!known.hasAlpha) makeOpaque(rows);
    sink(top, rows);
  });
}

Image TextureImage::whole() const {
  Image image(size(), hasAlpha());
  forEachBand(
      [&](int top, std::span<const Pixel> rows) { std::copy(rows.begin(), rows.end(), image.row(top)); });
  return image;
}

}  // namespace headlight
