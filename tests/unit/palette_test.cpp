#include "core/image/animation/palette.h"

#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

std::vector<vec3> paletteOf(const Image& image, size_t most) {
  ColorCensus census;
  census.add(image);
  std::vector<vec3> palette = census.palette(most);
  std::sort(palette.begin(), palette.end(), [](const vec3& a, const vec3& b) { return a.r < b.r; });
  return palette;
}

TEST_CASE("a few colours are kept exactly, and clear pixels do not count") {
  Image image({4, 1}, true);
  image.pixels = {{10, 20, 30, 255}, {200, 0, 7, 128}, {90, 90, 90, 127}, {10, 20, 30, 255}};
  const std::vector<vec3> palette = paletteOf(image, 255);
  REQUIRE(palette == std::vector<vec3>{{10, 20, 30}, {200, 0, 7}});
  CHECK(ditherToPalette(image, palette, 9) == std::string{0, 1, 9, 0});
}

TEST_CASE("an even ramp is cut into equal parts, each with its mean") {
  Image ramp({256, 1}, false);
  for (int x = 0; x < 256; ++x) ramp.at(x, 0) = Pixel(x, x, x, 255);
  const std::vector<vec3> palette = paletteOf(ramp, 4);
  REQUIRE(palette.size() == 4);
  for (size_t i = 0; i < 4; ++i) CHECK(std::abs(palette[i].r - (31.5 + 64 * static_cast<double>(i))) <= 2);
}

TEST_CASE("a background keeps its very colour among many") {
  Random random(23);
  Image image({64, 64}, false, {54, 57, 63, 255});
  for (size_t i = 0; i < 2000; ++i)
    image.pixels[i] = Pixel(40 + random.below(40), 40 + random.below(40), 40 + random.below(40), 255);
  const std::vector<vec3> palette = paletteOf(image, 16);
  CHECK(palette.size() <= 16);
  CHECK(std::count(palette.begin(), palette.end(), vec3(54, 57, 63)) == 1);
}

TEST_CASE("the dither keeps the mean of a colour between two entries") {
  const std::string indices =
      ditherToPalette(Image({16, 16}, false, {102, 102, 102, 255}), {vec3(100), vec3(108)}, 9);
  CHECK(std::count(indices.begin(), indices.end(), 1) == 256 / 4);
}

}  // namespace
}  // namespace headlight::tests
