#include "core/image/codecs/tiff.h"

#include <tiffio.h>

#include "core/base/system/descriptor.h"
#include "core/base/system/late_library.h"
#include "core/base/text/strings.h"
#include "core/image/codecs/decode.h"

namespace headlight {
namespace {

const LateLibrary& libtiff() {
  static const LateLibrary library = [] {
    const LateLibrary loaded(TIFF_LIBRARY);
    // Or it would print.
    if (loaded) LATE_FUNCTION(loaded, TIFFSetErrorHandler)(nullptr);
    if (loaded) LATE_FUNCTION(loaded, TIFFSetWarningHandler)(nullptr);
    return loaded;
  }();
  return library;
}

#define LIBTIFF(function) LATE_FUNCTION(libtiff(), function)

/// libtiff multiplies colours by a straight alpha, unless it is told that this was done. True if it really
/// was.
bool keepAlphaAsStored(TIFF* tiff) {
  uint16_t count = 0;
  const uint16_t* kinds = nullptr;
  if (LIBTIFF(TIFFGetField)(tiff, TIFFTAG_EXTRASAMPLES, &count, &kinds) == 0 || count == 0) return false;
  if (kinds[0] != EXTRASAMPLE_UNASSALPHA) return kinds[0] == EXTRASAMPLE_ASSOCALPHA;
  std::vector<uint16_t> changed(kinds, kinds + count);
  changed[0] = EXTRASAMPLE_ASSOCALPHA;
  LIBTIFF(TIFFSetField)(tiff, TIFFTAG_EXTRASAMPLES, count, changed.data());
  return false;
}

}  // namespace

bool isTiff(std::string_view bytes) {
  using namespace std::string_view_literals;
  const std::string_view start = bytes.substr(0, 4);
  return start == "II*\0"sv || start == "MM\0*"sv || start == "II+\0"sv || start == "MM\0+"sv;
}

Image decodeTiff(std::string_view bytes, const Location& where) {
  libtiff().require(where, "libtiff6");
  const Descriptor file = memoryFile(bytes);
  const std::unique_ptr<TIFF, void (*)(TIFF*)> tiff(LIBTIFF(TIFFFdOpen)(file.get(), "image", "r"),
                                                    LIBTIFF(TIFFCleanup));
  glm::uvec2 size(0);
  if (!tiff) throw damagedImage(where);
  LIBTIFF(TIFFGetField)(tiff.get(), TIFFTAG_IMAGEWIDTH, &size.x);
  LIBTIFF(TIFFGetField)(tiff.get(), TIFFTAG_IMAGELENGTH, &size.y);
  checkImageSize(glm::min(size, 1U << 30), bytes.size(), where);
  std::array<char, 1024> cause{};
  if (LIBTIFF(TIFFRGBAImageOK)(tiff.get(), cause.data()) == 0)
    throw InputError(where, "this kind of TIFF is not read ({}); save it with 8 or 16 bits, or as EXR",
                     quote(cause.data()));
  const bool isPremultiplied = keepAlphaAsStored(tiff.get());
  Image image(size, true);
  if (LIBTIFF(TIFFReadRGBAImageOriented)(tiff.get(), size.x, size.y,
                                         reinterpret_cast<uint32_t*>(image.pixels.data()),
                                         ORIENTATION_TOPLEFT, 1) == 0)
    throw damagedImage(where);
  for (Pixel& pixel : image.pixels) {
    if (isPremultiplied && pixel.a != 0)
      pixel = toPixel(vec4(vec3(pixel) / static_cast<float>(pixel.a), pixel.a / 255.0));
  }
  return image;
}

}  // namespace headlight
