#pragma once

#include <functional>
#include <mutex>
#include <optional>
#include <string>

#include "core/base/error.h"
#include "core/image/bitmap.h"
#include "core/image/texture/levels.h"

namespace headlight {

/// Takes whole rows of an image, the first of which is row `top`.
using BandSink = std::function<void(int top, std::span<const Pixel> rows)>;

/// The pixels of a texture. A file is decoded when they are first asked for, and one that is damaged then
/// answers as a white pixel. A huge PNG is decoded a band at a time as it is uploaded, and is never in memory
/// beside the driver's copy. Safe to share between threads.
class TextureImage {
 public:
  /// What to make of an image whose every alpha is 0.
  enum class IfClear { Keep, MakeOpaque };

  explicit TextureImage(Image image);
  /// For the formats, see decodeImage and decodeExr. An EXR is decoded at once.
  TextureImage(std::string_view file, Location where, IfClear ifClear = IfClear::Keep);
  /// A copy with changed levels. It too is decoded only when its pixels are asked for.
  TextureImage(const TextureImage& original, const Levels& levels);

  /// Decodes the file. Gives the message that says why that failed, or an empty one.
  const std::string& damage() const { return facts().damage; }
  /// Whether an earlier question has found the file damaged. This one decodes nothing.
  bool wasFoundDamaged() const;
  /// Frees the pixels, if they can be decoded again.
  void release() const;
  /// The memory that the texture takes, with the driver's copy and its mipmaps once it is decoded.
  size_t memoryBytes() const;
  size_t fileBytes() const { return file_.size(); }

  ivec2 size() const { return facts().size; }
  bool hasAlpha() const { return facts().hasAlpha; }
  /// Guesses hasAlpha() without decoding, so it may say yes needlessly.
  bool mayHaveAlpha() const;
  /// A colour that only a twentieth of its visible pixels are brighter than, going by a sample.
  vec3 brightColor() const { return facts().brightColor; }
  bool isWhollyClear() const { return facts().isClear; }
  /// An EXR's linear values are held as sRGB. This twin has them unencoded, for a map that is no colour.
  const std::shared_ptr<const TextureImage>& asNumbers() const { return asNumbers_; }

  void forEachBand(const BandSink& sink) const;
  /// Copies the image, for a caller that needs all pixels at once.
  Image whole() const;

 private:
  struct Facts {
    ivec2 size{0};
    bool hasAlpha = false;
    bool isClear = false;
    vec3 brightColor{1};
    std::string damage;
  };

  const Facts& facts() const;
  /// The size of a PNG that is decoded a band at a time.
  std::optional<ivec2> sizeIfStreamed() const;
  /// The caller of decodeFile() and hold() must have locked the mutex.
  void decodeFile() const;
  void hold(Bitmap bitmap) const;

  std::string file_;
  Location where_;
  IfClear ifClear_ = IfClear::Keep;
  std::vector<Levels> levels_;
  std::shared_ptr<const TextureImage> asNumbers_;

  mutable std::mutex mutex_;
  mutable std::optional<Facts> facts_;
  mutable Bitmap decoded_;
};

}  // namespace headlight
