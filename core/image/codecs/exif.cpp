#include "core/image/codecs/exif.h"

#include "core/base/binary/bytes.h"
#include "core/image/codecs/png.h"
#include "core/image/codecs/tiff.h"
#include "core/image/codecs/webp.h"

namespace headlight {
namespace {

constexpr std::string_view exifHeader("Exif\0\0", 6);

/// EXIF is laid out as a TIFF file. Empty if there is none.
std::string_view exifOf(std::string_view file) {
  std::string_view exif = isTiff(file) ? file : pngChunkData(pngChunks(file), "eXIf");
  if (file.starts_with("RIFF")) {
    forEachWebpChunk(file, [&](std::string_view name, std::string_view data) {
      if (name == "EXIF") exif = data;
    });
  }
  for (size_t at = 2;
       file.starts_with("\xFF\xD8") && exif.empty() && at + 4 <= file.size() && file[at] == '\xFF';) {
    const size_t length = load<uint16_t>(&file[at + 2], std::endian::big);
    if (file[at + 1] == '\xE1' && file.substr(at + 4).starts_with(exifHeader))
      exif = file.substr(at + 4, length);
    at += file[at + 1] == '\xFF' ? 1 : 2 + length;
  }
  return exif.starts_with(exifHeader) ? exif.substr(exifHeader.size()) : exif;
}

int orientationOf(std::string_view exif) {
  const std::endian order = exif.starts_with("MM") ? std::endian::big : std::endian::little;
  const auto wordAt = [&](size_t at) {
    return at + 2 <= exif.size() ? load<uint16_t>(&exif[at], order) : 0U;
  };
  constexpr unsigned orientationTag = 0x0112;
  const size_t directory = exif.size() >= 8 ? load<uint32_t>(&exif[4], order) : exif.size();
  for (size_t i = 0; i < wordAt(directory); ++i) {
    const size_t entry = directory + 2 + 12 * i;
    if (wordAt(entry) == orientationTag) return static_cast<int>(wordAt(entry + 8));
  }
  return 1;
}

}  // namespace

Image uprightImage(Image image, std::string_view file) {
  int orientation = orientationOf(exifOf(file));
  // libtiff has mirrored the image as if its rows were never columns, which leaves this much to do.
  if (isTiff(file))
    orientation = orientation == 5 || orientation == 7 ? 5 : orientation == 6 || orientation == 8 ? 7 : 1;
  if (orientation < 2 || orientation > 8) return image;
  const bool swapsSides = orientation >= 5;
  const bool mirrorsColumns = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
  const bool mirrorsRows = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  Image upright(swapsSides ? ivec2(image.height, image.width) : image.size(), image.hasAlpha);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const int across = mirrorsColumns ? image.width - 1 - x : x;
      const int down = mirrorsRows ? image.height - 1 - y : y;
      (swapsSides ? upright.at(down, across) : upright.at(across, down)) = image.at(x, y);
    }
  }
  return upright;
}

}  // namespace headlight
