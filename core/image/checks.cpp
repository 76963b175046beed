#include "core/image/checks.h"

#include "core/base/limits.h"

namespace headlight {

InputError damagedImage(const Location& where) {
  return {where, "the image is damaged or cut short; save or copy it again"};
}

void checkImageSize(ivec2 size, size_t fileBytes, const Location& where) {
  if (size.x < 1 || size.y < 1) throw InputError(where, "the image has no pixels; save it again");
  if (largest(size) > limits::textureSide || areaOf(size) > limits::texturePixels) {
    throw InputError(where,
                     "the image is {}x{}, past the limit of {} a side and {} million pixels; scale it down",
                     size.x, size.y, limits::textureSide, limits::texturePixels / 1'000'000);
  }
  // No format but WebP packs pixels more tightly than this.
  if (areaOf(size) / 10'000 > fileBytes) {
    throw InputError(where,
                     "the image claims {}x{} pixels, more than the file can hold; save or copy it again",
                     size.x, size.y);
  }
}

}  // namespace headlight
