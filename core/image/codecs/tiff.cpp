#include "core/image/codecs/tiff.h"

#include <tiffio.h>

#include "core/base/late_library.h"
#include "core/base/limits.h"
#include "core/base/system/descriptor.h"
#include "core/base/text/strings.h"
#include "core/image/checks.h"

namespace headlight {
namespace {

const LateLibrary& libtiff() {
  static const LateLibrary library = [] {
    const LateLibrary loaded(TIFF_LIBRARY);
    // Otherwise libtiff would print.
    if (loaded) LATE_FUNCTION(loaded, TIFFSetErrorHandler)(nullptr);
    if (loaded) LATE_FUNCTION(loaded, TIFFSetWarningHandler)(nullptr);
    return loaded;
  }();
  return library;
}

#define LIBTIFF(function) LATE_FUNCTION(libtiff(), function)

/// libtiff multiplies colours by a straight alpha, unless it is told that this was done. So this tells it
/// that, and returns whether the file's alpha really is premultiplied.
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

TiffFile::TiffFile(std::string_view bytes, Location where)
    : where_(std::move(where)), fileBytes_(bytes.size()), file_(memoryFile(bytes)), tiff_(nullptr, nullptr) {
  libtiff().require(where_, TIFF_PACKAGE);
  tiff_ = {LIBTIFF(TIFFFdOpen)(file_.get(), "image", "r"), LIBTIFF(TIFFCleanup)};
  if (!tiff_) throw damagedImage(where_);
}

template <typename Value>
Value TiffFile::field(uint32_t tag, Value fallback) const {
  LIBTIFF(TIFFGetField)(tiff_.get(), tag, &fallback);
  return fallback;
}

ivec2 TiffFile::pageSize() const {
  const ivec2 size =
      glm::min(glm::uvec2(field(TIFFTAG_IMAGEWIDTH, 0U), field(TIFFTAG_IMAGELENGTH, 0U)), 1U << 30);
  checkImageSize(size, fileBytes_, where_);
  return size;
}

bool TiffFile::turnPage() {
  if (LIBTIFF(TIFFLastDirectory)(tiff_.get()) != 0) return false;
  if (LIBTIFF(TIFFReadDirectory)(tiff_.get()) == 0) throw damagedImage(where_);
  return true;
}

Image TiffFile::image() const {
  const glm::uvec2 size = pageSize();
  std::array<char, 1024> cause{};
  if (LIBTIFF(TIFFRGBAImageOK)(tiff_.get(), cause.data()) == 0)
    throw InputError(where_, "this kind of TIFF is not read ({}); save it with 8 or 16 bits, or as EXR",
                     quote(cause.data()));
  const bool isPremultiplied = keepAlphaAsStored(tiff_.get());
  Image image(size, true);
  if (LIBTIFF(TIFFReadRGBAImageOriented)(tiff_.get(), size.x, size.y,
                                         reinterpret_cast<uint32_t*>(image.pixels.data()),
                                         ORIENTATION_TOPLEFT, 1) == 0)
    throw damagedImage(where_);
  for (Pixel& pixel : image.pixels) {
    if (isPremultiplied && pixel.a != 0)
      pixel = toPixel(vec4(vec3(pixel) / static_cast<float>(pixel.a), pixel.a / 255.0));
  }
  return image;
}

std::optional<TiffSamples> TiffFile::deepSamples() const {
  const size_t bits = field<uint16_t>(TIFFTAG_BITSPERSAMPLE, 1);
  const size_t channels = field<uint16_t>(TIFFTAG_SAMPLESPERPIXEL, 1);
  const auto format = field<uint16_t>(TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_UINT);
  const auto meaning = field<uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK);
  const size_t mostChannels = meaning <= PHOTOMETRIC_MINISBLACK ? 2 : 4;
  if (bits <= 8 && format == SAMPLEFORMAT_UINT && channels <= mostChannels) return std::nullopt;
  TiffSamples samples;
  samples.size = pageSize();
  samples.channels = channels;
  samples.type = fmt::format("{}{}",
                             format == SAMPLEFORMAT_IEEEFP ? 'f'
                             : format == SAMPLEFORMAT_INT  ? 'i'
                                                           : 'u',
                             bits / 8);
  samples.isGreyOrRgb = channels <= mostChannels &&
                        (meaning == PHOTOMETRIC_MINISBLACK || (meaning == PHOTOMETRIC_RGB && channels >= 3));
  if (bits % 8 != 0 || meaning == PHOTOMETRIC_YCBCR ||
      field<uint16_t>(TIFFTAG_ORIENTATION, ORIENTATION_TOPLEFT) != ORIENTATION_TOPLEFT)
    throw InputError(
        where_,
        "this kind of TIFF is not read at its whole depth; save it upright, as grey or RGB of 16 or 32 bits");
  readBlocks(samples, bits / 8);
  return samples;
}

/// A strip is a tile as wide as the page. A file has either one plane, or one for each channel.
void TiffFile::readBlocks(TiffSamples& samples, size_t sampleBytes) const {
  using Pair = glm::vec<2, size_t>;
  const Pair size = samples.size;
  const bool isTiled = LIBTIFF(TIFFIsTiled)(tiff_.get()) != 0;
  const Pair block = isTiled
                         ? Pair(field(TIFFTAG_TILEWIDTH, 0U), field(TIFFTAG_TILELENGTH, 0U))
                         : Pair(size.x, std::min<size_t>(field(TIFFTAG_ROWSPERSTRIP, UINT32_MAX), size.y));
  const size_t planes = field<uint16_t>(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG) == PLANARCONFIG_SEPARATE
                            ? samples.channels
                            : 1;
  const size_t pixelBytes = samples.channels * sampleBytes;
  const size_t run = pixelBytes / std::max<size_t>(planes, 1);
  const dvec2 extent = glm::max(block, size);
  if (block.x * block.y * run == 0 ||
      extent.x * extent.y * static_cast<double>(pixelBytes) > limits::packedBytes)
    throw damagedImage(where_);
  samples.bytes.resize(size.x * size.y * pixelBytes);
  std::string stored(block.x * block.y * run, '\0');
  const auto read = isTiled ? LIBTIFF(TIFFReadEncodedTile) : LIBTIFF(TIFFReadEncodedStrip);
  const Pair count = (size + block - size_t{1}) / block;
  for (size_t i = 0; i < count.x * count.y * planes; ++i) {
    const Pair corner = Pair(i % count.x, i / count.x % count.y) * block;
    const Pair used = glm::min(block, size - corner);
    if (read(tiff_.get(), static_cast<uint32_t>(i), stored.data(), std::ssize(stored)) <
        static_cast<tmsize_t>(used.y * block.x * run))
      throw damagedImage(where_);
    for (size_t y = 0; y < used.y; ++y) {
      char* row =
          &samples.bytes[((corner.y + y) * size.x + corner.x) * pixelBytes + i / count.x / count.y * run];
      for (size_t x = 0; x < used.x; ++x) stored.copy(row + x * pixelBytes, run, (y * block.x + x) * run);
    }
  }
}

}  // namespace headlight
