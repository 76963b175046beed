#include <sys/mman.h>

#include <memory>
#include <set>

#include "core/image/codecs/decode.h"
#include "core/image/codecs/png.h"
#include "core/image/texture/mipmaps.h"
#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

TEST_CASE("the PNG writer keeps every pixel") {
  Random random(8);
  for (int round = 0; round < 40; ++round) {
    Image image(ivec2(1 + random.below(300), 1 + random.below(100)), round % 2 == 0);
    for (Pixel& pixel : image.pixels)
      pixel = Pixel(random.vector(127) + 128.0, image.hasAlpha ? random.below(256) : 255);
    CHECK((decodeImage(encodePng(image), {}).pixels == image.pixels));
  }
}

std::vector<std::vector<Pixel>> levelsOf(const Image& image, Filtering filtering = Filtering::AsStored) {
  std::vector<std::vector<Pixel>> levels;
  forEachMipmapBand(TextureImage(image), filtering, [&](int level, int top, std::span<const Pixel> rows) {
    levels.resize(std::max(levels.size(), static_cast<size_t>(level) + 1));
    std::vector<Pixel>& pixels = levels[static_cast<size_t>(level)];
    CHECK(static_cast<int>(pixels.size()) == top * mipmapSize(image.size(), level).x);
    pixels.insert(pixels.end(), rows.begin(), rows.end());
  });
  return levels;
}

TEST_CASE("mipmaps in linear light keep every even colour, and make black and white into 188") {
  for (int byte = 0; byte < 256; ++byte)
    CHECK(levelsOf(Image(ivec2(2), true, Pixel(ivec2(byte), byte, byte)), Filtering::InLinearLight)[1][0] ==
          Pixel(ivec2(byte), byte, byte));
  Image stripes(ivec2(2), true, Pixel(0));
  stripes.at(0, 0) = stripes.at(0, 1) = Pixel(255);
  CHECK(levelsOf(stripes, Filtering::InLinearLight)[1][0] == Pixel(188, 188, 188, 128));
}

TEST_CASE("a PNG's bytes do not depend on where the compressor lies in memory") {
  Image image({96, 16}, false, {54, 57, 63, 255});
  for (int y = 4; y < 12; ++y) std::fill(image.row(y) + 20 + y, image.row(y) + 60, Pixel(200, 30, 30, 255));
  std::set<std::string> files;
  // Each spacer moves the next compressor along, and gives its own pages back.
  constexpr size_t page = 4096;
  constexpr size_t step = 1 << 16;
  std::vector<std::unique_ptr<void, void (*)(void*)>> spacers;
  for (int round = 0; round < 30'000; ++round) {
    files.insert(encodePng(image));
    madvise(spacers.emplace_back(std::aligned_alloc(page, step), std::free).get(), step, MADV_DONTNEED);
  }
  CHECK(files.size() == 1);
}

TEST_CASE("halving takes the mean of each block, and keeps both ends of an odd side") {
  Image image({5, 2}, false);
  for (int x = 0; x < 5; ++x) {
    image.at(x, 0) = Pixel(x * 10, 0, 255, 255);
    image.at(x, 1) = Pixel(x * 10, 100, 255, 255);
  }
  CHECK((levelsOf(image)[1] == std::vector<Pixel>{{5, 50, 255, 255}, {35, 50, 255, 255}}));
  CHECK((levelsOf(image)[2] == std::vector<Pixel>{{20, 50, 255, 255}}));
}

TEST_CASE("a column that is halved in bands has the mipmaps of the same pixels in a row") {
  Random random(9);
  for (int round = 0; round < 40; ++round) {
    Image row(ivec2(1 + random.below(2000), 1), false);
    for (Pixel& pixel : row.pixels) pixel = Pixel(random.vector(127) + 128.0, 255);
    Image column({1, row.width}, false);
    column.pixels = row.pixels;
    CHECK((levelsOf(column) == levelsOf(row)));
  }
}

}  // namespace
}  // namespace headlight::tests
