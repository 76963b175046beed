#pragma once

#include <memory>
#include <optional>

#include "core/base/error.h"
#include "core/base/system/descriptor.h"
#include "core/image/image.h"

struct tiff;

namespace headlight {

bool isTiff(std::string_view bytes);

/// A page's numbers as they are stored, in this machine's byte order, with each pixel's together.
struct TiffSamples {
  ivec2 size{0};
  size_t channels = 1;
  /// The samples' type as NumPy names it: 'u', 'i' or 'f', and the bytes of one sample.
  std::string type;
  /// The channels are grey or RGB, with any alpha after them.
  bool isGreyOrRgb = false;
  std::string bytes;
};

/// The pages of a file, through libtiff. It starts at the first page. Any method may throw InputError.
class TiffFile {
 public:
  TiffFile(std::string_view bytes, Location where);

  Image image() const;
  /// The page's samples at their own depth, or nothing if image() holds all that the page has.
  std::optional<TiffSamples> deepSamples() const;
  /// Goes to the next page, and is false after the last.
  bool turnPage();

 private:
  template <typename Value>
  Value field(uint32_t tag, Value fallback) const;
  ivec2 pageSize() const;
  void readBlocks(TiffSamples& samples, size_t sampleBytes) const;

  Location where_;
  size_t fileBytes_;
  Descriptor file_;
  std::unique_ptr<tiff, void (*)(tiff*)> tiff_;
};

}  // namespace headlight
