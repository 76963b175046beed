#include "core/image/gpu_formats/dds.h"

#include <squish.h>

#include "core/base/binary/bytes.h"
#include "core/base/late_library.h"
#include "core/base/text/strings.h"
#include "core/image/checks.h"
#include "core/image/gpu_formats/blocks.h"

namespace headlight {
namespace {

struct DdsFormat {
  /// 1 to 5 for BC1 to BC5, or 0 for plain pixels.
  int blockKind = 0;
  size_t pixelBytes = 0;
  /// The bits of red, green, blue and alpha.
  glm::uvec4 masks{0};
};

DdsFormat dxgiFormat(uint32_t number, const Location& where) {
  if (number >= 70 && number <= 83 && number != 81) return {static_cast<int>(number - 70) / 3 + 1};
  if (number >= 27 && number <= 29) return {0, 4, {0xFF, 0xFF00, 0xFF0000, 0xFF000000}};
  if (number == 87 || number == 90 || number == 91) return {0, 4, {0xFF0000, 0xFF00, 0xFF, 0xFF000000}};
  if (number == 88 || number == 92 || number == 93) return {0, 4, {0xFF0000, 0xFF00, 0xFF, 0}};
  if (number == 61) return {0, 1, {0xFF, 0xFF, 0xFF, 0}};
  const std::string name = number >= 97 && number <= 99   ? "BC7"
                           : number >= 94 && number <= 96 ? "BC6H"
                                                          : fmt::format("DXGI format {}", number);
  throw InputError(where, "DDS in {} is not read; save it as BC1 to BC5, or as PNG", name);
}

DdsFormat formatOf(std::string_view bytes, const Location& where) {
  constexpr uint32_t hasAlpha = 1;
  constexpr uint32_t hasCode = 4;
  constexpr uint32_t isLuminance = 0x20000;
  const auto word = [&](size_t at) { return load<uint32_t>(&bytes[at]); };
  const std::string_view code = bytes.substr(84, 4);
  if ((word(80) & hasCode) == 0) {
    if (word(88) == 0 || word(88) > 32 || word(88) % 8 != 0) throw damagedImage(where);
    // Some write a luminance's mask for three bytes, though it has one.
    const glm::uvec3 color = (word(80) & isLuminance) != 0 ? glm::uvec3(word(88) == 8 ? 0xFF : word(92))
                                                           : glm::uvec3(word(92), word(96), word(100));
    return {0, word(88) / 8, {color, (word(80) & hasAlpha) != 0 ? word(104) : 0}};
  }
  if (code == "DX10" && bytes.size() >= 148) return dxgiFormat(word(128), where);
  constexpr std::array<std::string_view, 5> codes = {"DXT1", "DXT2 DXT3", "DXT4 DXT5", "ATI1 BC4U",
                                                     "ATI2 BC5U"};
  for (size_t i = 0; i < codes.size(); ++i) {
    if (isOneOf(code, codes[i])) return {static_cast<int>(i) + 1};
  }
  throw InputError(where, "DDS in the format {} is not read; save it as BC1 to BC5, or as PNG", quote(code));
}

Image decodePlain(std::string_view data, ivec2 size, const DdsFormat& format) {
  Image image(size, true);
  for (size_t i = 0; i < image.pixels.size(); ++i) {
    uint32_t bits = 0;
    std::memcpy(&bits, &data[i * format.pixelBytes], format.pixelBytes);
    const dvec4 shares = dvec4(format.masks & bits) / dvec4(glm::max(format.masks, 1U));
    image.pixels[i] = toPixel(vec4(dvec3(shares), format.masks.a != 0 ? shares.a : 1));
  }
  return image;
}

Image decodeBlocks(std::string_view data, ivec2 size, int kind, size_t blockBytes, const Location& where) {
  static const LateLibrary libsquish(SQUISH_LIBRARY);
  libsquish.require(where, SQUISH_PACKAGE);
  auto* const decompress = libsquish.find<decltype(squish::Decompress)>("_ZN6squish10DecompressEPhPKvi");
  // A channel of BC4 or BC5 is coded as the alpha of BC3 is.
  const auto asAlpha = [&](const char* channel) {
    std::array<char, 16> block{};
    std::copy_n(channel, 8, block.begin());
    PixelBlock pixels;
    decompress(&pixels[0].r, block.data(), squish::kDxt5);
    return pixels;
  };
  return imageOfBlocks(size, [&](size_t number) {
    const char* block = &data[number * blockBytes];
    PixelBlock pixels;
    if (kind <= 3) {
      decompress(&pixels[0].r, block, kind == 1 ? squish::kDxt1 : kind == 2 ? squish::kDxt3 : squish::kDxt5);
      return pixels;
    }
    const PixelBlock red = asAlpha(block);
    const PixelBlock green = kind == 5 ? asAlpha(block + 8) : red;
    for (size_t i = 0; i < pixels.size(); ++i)
      pixels[i] = kind == 5 ? withNormalZ(red[i].a, green[i].a) : Pixel(red[i].a, red[i].a, red[i].a, 255);
    return pixels;
  });
}

}  // namespace

Image decodeDds(std::string_view bytes, const Location& where) {
  if (bytes.size() < 128) throw damagedImage(where);
  const ivec2 size(load<int32_t>(&bytes[16]), load<int32_t>(&bytes[12]));
  checkImageSize(size, bytes.size(), where);
  const DdsFormat format = formatOf(bytes, where);
  const std::string_view data =
      bytes.substr(std::min<size_t>(bytes.substr(84, 4) == "DX10" ? 148 : 128, bytes.size()));
  const size_t blockBytes = format.blockKind == 1 || format.blockKind == 4 ? 8 : 16;
  const glm::u64vec2 counts = format.blockKind != 0 ? blockCounts(size) : glm::u64vec2(size);
  if (data.size() < counts.x * counts.y * (format.blockKind != 0 ? blockBytes : format.pixelBytes))
    throw damagedImage(where);
  return format.blockKind != 0 ? decodeBlocks(data, size, format.blockKind, blockBytes, where)
                               : decodePlain(data, size, format);
}

}  // namespace headlight
