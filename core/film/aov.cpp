#include "core/film/aov.h"

#include <fmt/core.h>

#include "core/base/binary/bytes.h"
#include "core/image/codecs/png.h"

namespace headlight {
namespace {

std::string encodeNpy(const AovImage& image) {
  std::string header = fmt::format("{{'descr': '{}f4', 'fortran_order': False, 'shape': ({}, {}{}{}",
                                   std::endian::native == std::endian::little ? '<' : '>', image.size.y,
                                   image.size.x, image.channels() == 3 ? ", 3" : "", npyMakersMark);
  header.resize(117, ' ');  // The data starts at a multiple of 64.
  std::string file = "\x93NUMPY" + littleEndian(1, 2) + littleEndian(header.size() + 1, 2) + header + '\n';
  file.append(reinterpret_cast<const char*>(image.numbers.data()), image.numbers.size() * sizeof(float));
  return file;
}

std::string encodeIds(const AovImage& image) {
  const size_t bytes = image.highestId > UINT16_MAX ? 3 : image.highestId > UINT8_MAX ? 2 : 1;
  const auto width = static_cast<size_t>(image.size.x);
  const PngLayout layout = bytes == 3 ? PngLayout::Rgb : bytes == 2 ? PngLayout::Grey16 : PngLayout::Grey;
  return PngEncoder(image.size, layout).add(image.size.y, width * bytes, [&](int y, uint8_t* out) {
    *out++ = 0;
    for (const float id : std::span(image.numbers).subspan(static_cast<size_t>(y) * width, width)) {
      for (size_t byte = bytes; byte-- > 0;)
        *out++ = static_cast<uint8_t>(static_cast<uint32_t>(id) >> (8 * byte));
    }
  });
}

}  // namespace

AovImage::AovImage(const Aov* kind, ivec2 pixels) : aov(kind), size(pixels) {
  if (aov->type == PixelType::Rgb8) {
    colors = Image(size, false, toPixel(vec4(vec3(aov->nothing), 1)));
  } else {
    numbers.assign(areaOf(size) * channels(), aov->nothing);
  }
}

void AovImage::set(size_t pixel, const vec3& value) {
  if (aov->type == PixelType::Rgb8) colors.pixels[pixel] = toPixel(vec4(value, 1));
  for (size_t i = 0; !numbers.empty() && i < channels(); ++i)
    numbers[pixel * channels() + i] = value[static_cast<int>(i)];
}

void AovImage::copy(size_t pixel, const AovImage& from, size_t fromPixel) {
  if (aov->type == PixelType::Rgb8) colors.pixels[pixel] = from.colors.pixels[fromPixel];
  for (size_t i = 0; !numbers.empty() && i < channels(); ++i)
    numbers[pixel * channels() + i] = from.numbers[fromPixel * channels() + i];
}

bool AovImage::isBlank() const {
  const Pixel nothing = toPixel(vec4(vec3(aov->nothing), 1));
  return std::all_of(numbers.begin(), numbers.end(), [&](float value) { return value == aov->nothing; }) &&
         std::all_of(colors.pixels.begin(), colors.pixels.end(),
                     [&](Pixel pixel) { return pixel == nothing; });
}

std::string AovImage::encode() const {
  if (aov->type == PixelType::Rgb8) return encodePng(colors);
  return aov->type == PixelType::Length || aov->type == PixelType::Point ? encodeNpy(*this)
                                                                         : encodeIds(*this);
}

}  // namespace headlight
