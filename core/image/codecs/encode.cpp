#include "core/image/codecs/encode.h"

#include "core/base/binary/bytes.h"
#include "core/base/limits.h"
#include "core/base/system/input_file.h"
#include "core/image/codecs/jpeg.h"
#include "core/image/codecs/png.h"
#include "core/image/codecs/webp.h"

namespace headlight {
namespace {

bool namesJpeg(const fs::path& name) {
  return endingOf(name) == ".jpg" || endingOf(name) == ".jpeg";
}

std::string withWebpMark(std::string file) {
  file += webpMakersMark();
  return file.replace(4, 4, littleEndian(file.size() - 8));
}

}  // namespace

bool namesExr(const fs::path& name) {
  return endingOf(name) == ".exr";
}

void refuseExrGrid(const fs::path& name) {
  if (!namesExr(name)) return;
  throw InputError({name.string()},
                   "an .exr holds one picture's light; name a .png, .webp or .jpg for a sheet");
}

bool hasStillEnding(const fs::path& name) {
  return namesJpeg(name) || namesExr(name) || endingOf(name) == ".png" || endingOf(name) == ".webp";
}

void checkStillFormat(const fs::path& name, ivec2 size, bool hasAlpha) {
  if (namesJpeg(name) && hasAlpha)
    throw InputError({name.string()},
                     "JPEG has no transparency; write a .png, or give --background a colour");
  if (namesJpeg(name) && areaOf(size) > limits::jpegPixels)
    throw InputError({name.string()},
                     "{}x{} is past JPEG's limit of {} million pixels; lower --size, or write a .png", size.x,
                     size.y, limits::jpegPixels / 1'000'000);
  if (endingOf(name) == ".webp") checkWebpSize(size, {name.string()});
}

std::string encodeStill(const Image& image, const fs::path& name, std::optional<int> quality) {
  constexpr int usualJpegQuality = 92;
  if (namesJpeg(name)) return encodeJpeg(image, quality.value_or(usualJpegQuality));
  return endingOf(name) == ".webp" ? withWebpMark(encodeWebp(image, quality)) : encodePng(image);
}

}  // namespace headlight
