#include "core/image/png.h"

#include <libdeflate.h>
#include <stb/stb_image_write.h>

#include <new>

#include "core/base/bytes.h"
#include "core/base/error.h"

namespace headlight {

std::string pngChunk(std::string_view name, std::string_view data) {
  std::string chunk = bigEndian(data.size()).append(name).append(data);
  chunk += bigEndian(libdeflate_crc32(0, chunk.data() + 4, chunk.size() - 4));
  return chunk;
}

std::vector<PngChunk> pngChunks(std::string_view png) {
  constexpr size_t framing = 12;
  std::vector<PngChunk> chunks;
  if (!png.starts_with(pngSignature)) return chunks;
  for (png.remove_prefix(pngSignature.size()); png.size() >= framing;) {
    const size_t length = load<uint32_t>(png.data(), std::endian::big);
    if (length > png.size() - framing) break;
    chunks.push_back({png.substr(4, 4), png.substr(8, length)});
    png.remove_prefix(length + framing);
  }
  return chunks;
}

std::string withPngText(std::string png, std::string_view keyword, std::string_view text) {
  constexpr size_t afterHeader = 33;
  png.insert(afterHeader, pngChunk("tEXt", (std::string(keyword) + '\0').append(text)));
  return png;
}

std::string pngText(std::string_view png, std::string_view keyword) {
  for (const auto& [name, data] : pngChunks(png)) {
    if (name == "tEXt" && data.starts_with(std::string(keyword) + '\0'))
      return std::string(data.substr(keyword.size() + 1));
  }
  return "";
}

std::string encodePng(const Image& image) {
  // Trying every filter on every row costs far more time than it saves bytes.
  constexpr int upFilter = 2;
  [[maybe_unused]] static const int filter = stbi_write_force_png_filter = upFilter;

  if (image.pixels.size() > INT32_MAX / 5) throw InputError("the picture is too large for PNG; lower --size");
  std::vector<glm::vec<3, uint8_t>> rgb;
  if (!image.hasAlpha) rgb.assign(image.pixels.begin(), image.pixels.end());
  const void* pixels = image.hasAlpha ? static_cast<const void*>(image.bytes()) : rgb.data();
  std::string file;
  const auto append = [](void* target, void* data, int size) {
    static_cast<std::string*>(target)->append(static_cast<const char*>(data), static_cast<size_t>(size));
  };
  if (stbi_write_png_to_func(append, &file, image.width, image.height, image.hasAlpha ? 4 : 3, pixels, 0) ==
      0) {
    throw std::bad_alloc();
  }
  return file;
}

}  // namespace headlight
