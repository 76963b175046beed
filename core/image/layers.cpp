#include "core/image/layers.h"

#include <fmt/core.h>

#include "core/base/bytes.h"
#include "core/image/codecs/png.h"

namespace headlight {
namespace {

std::string encodeNpy(const LayerImage& image) {
  std::string header =
      fmt::format("{{'descr': '{}f4', 'fortran_order': False, 'shape': ({}, {}), }}",
                  std::endian::native == std::endian::little ? '<' : '>', image.size.y, image.size.x);
  header.resize(117, ' ');  // The data starts at a multiple of 64.
  std::string file = "\x93NUMPY" + littleEndian(1, 2) + littleEndian(header.size() + 1, 2) + header + '\n';
  file.append(reinterpret_cast<const char*>(image.numbers.data()), image.numbers.size() * sizeof(float));
  return file;
}

std::string encodeIds(const LayerImage& image) {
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

std::string LayerImage::encode() const {
  if (layer->type == PixelType::Rgb8) return encodePng(colors);
  return layer->type == PixelType::Id ? encodeIds(*this) : encodeNpy(*this);
}

}  // namespace headlight
