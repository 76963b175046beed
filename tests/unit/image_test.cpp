#include "core/image/decode.h"
#include "core/image/png.h"
#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

TEST_CASE("both PNG writers keep every pixel") {
  Random random(8);
  for (int round = 0; round < 40; ++round) {
    Image image(ivec2(1 + random.below(300), 1 + random.below(100)), round % 2 == 0);
    for (Pixel& pixel : image.pixels)
      pixel = Pixel(random.vector(127) + 128.0, image.hasAlpha ? random.below(256) : 255);
    CHECK((decodeImage(encodePng(image), {}).pixels == image.pixels));
    CHECK((decodeImage(encodeCompactPng(image), {}).pixels == image.pixels));
  }
}

TEST_CASE("halving takes the mean of each block, and keeps both ends of an odd side") {
  Image image({5, 2}, false);
  for (int x = 0; x < 5; ++x) {
    image.at(x, 0) = Pixel(x * 10, 0, 255, 255);
    image.at(x, 1) = Pixel(x * 10, 100, 255, 255);
  }
  CHECK((halved(image).pixels == std::vector<Pixel>{{5, 50, 255, 255}, {35, 50, 255, 255}}));
  CHECK((halved(halved(image)).pixels == std::vector<Pixel>{{20, 50, 255, 255}}));
}

}  // namespace
}  // namespace headlight::tests
