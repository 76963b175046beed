#pragma once

#include <functional>
#include <memory>
#include <string>

#include "core/base/error.h"
#include "core/image/image.h"

namespace headlight {

/// Takes whole rows of an image, the first of which is row `top`.
using BandSink = std::function<void(int top, std::span<const Pixel> rows)>;

/// The pixels of a texture. A huge PNG stays compressed and is decoded a band at a time as it is uploaded, so
/// that it is not in memory beside the driver's copy.
class TextureImage {
 public:
  /// It has no pixels.
  TextureImage() = default;
  explicit TextureImage(Image image);
  /// See decodeImage and decodeExr. Throws InputError.
  static TextureImage decode(std::string_view bytes, const Location& where);

  bool isEmpty() const { return size_.x == 0; }
  ivec2 size() const { return size_; }
  bool hasAlpha() const { return hasAlpha_; }
  bool isWhollyClear() const;
  /// Of an image in linear light, which this one holds as sRGB: the values themselves, for a map that is no
  /// colour.
  const std::shared_ptr<const TextureImage>& asNumbers() const { return asNumbers_; }
  /// Makes every alpha 255.
  void dropAlpha();

  void forEachBand(const BandSink& sink) const;
  /// For what needs all pixels at once.
  std::shared_ptr<const Image> whole() const;

 private:
  ivec2 size_{0};
  bool hasAlpha_ = false;
  bool dropsAlpha_ = false;
  bool isPngClear_ = false;
  /// One of the two is set.
  std::shared_ptr<Image> decoded_;
  std::string png_;
  std::shared_ptr<const TextureImage> asNumbers_;
};

}  // namespace headlight
