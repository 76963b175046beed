#include "core/image/passes.h"

#include <fmt/core.h>

#include "core/base/bytes.h"
#include "core/image/codecs/png.h"

namespace headlight {

std::string encodeDepthNpy(const Passes& passes) {
  std::string header = fmt::format("{{'descr': '{}f4', 'fortran_order': False, 'shape': ({}, {}), }}",
                                   std::endian::native == std::endian::little ? '<' : '>',
                                   passes.normal.height, passes.normal.width);
  header.resize(117, ' ');  // The data starts at a multiple of 64.
  std::string file = "\x93NUMPY" + littleEndian(1, 2) + littleEndian(header.size() + 1, 2) + header + '\n';
  file.append(reinterpret_cast<const char*>(passes.depth.data()), passes.depth.size() * sizeof(float));
  return file;
}

std::string encodeMaskPng(const Passes& passes) {
  const size_t bytes = passes.objectCount > UINT16_MAX ? 3 : passes.objectCount > UINT8_MAX ? 2 : 1;
  const auto width = static_cast<size_t>(passes.normal.width);
  const PngLayout layout = bytes == 3 ? PngLayout::Rgb : bytes == 2 ? PngLayout::Grey16 : PngLayout::Grey;
  return encodePngRows(passes.normal.size(), layout, width * bytes, [&](int y, uint8_t* out) {
    *out++ = 0;
    for (const uint32_t object : std::span(passes.mask).subspan(static_cast<size_t>(y) * width, width)) {
      for (size_t byte = bytes; byte-- > 0;) *out++ = static_cast<uint8_t>(object >> (8 * byte));
    }
  });
}

}  // namespace headlight
