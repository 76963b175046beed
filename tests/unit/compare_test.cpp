#include "core/compare/comparison.h"
#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

constexpr Pixel grey{100, 100, 100, 255};

Comparison compared(Image actual, Image expected, const Tolerance& tolerance = {}) {
  std::vector<Mark> marks;
  StoredFrame found{std::move(actual)};
  StoredFrame wanted{std::move(expected)};
  return compareFrames(found, wanted, tolerance, Content::Any, marks);
}

/// Black, with white from a column on.
Image edgeAt(int column) {
  Image image({20, 30}, false);
  for (int y = 0; y < 30; ++y) std::fill(image.row(y) + column, image.row(y) + 20, Pixel(255));
  return image;
}

TEST_CASE("differences are counted, measured and placed") {
  const Image flat({20, 10}, false, grey);
  Image specked = flat;
  specked.at(1, 1).r = 102;
  CHECK(compared(specked, flat).matches);
  specked.at(3, 7).g = 110;
  specked.at(15, 2).b = 70;
  const Comparison result = compared(specked, flat);
  CHECK_FALSE(result.matches);
  CHECK(result.different == 2);
  CHECK(result.largestDifference == 30);
  CHECK(result.meanDifference == 20);
  CHECK(result.worstPixel == ivec2(15, 2));
  CHECK(result.firstCorner == ivec2(3, 2));
  CHECK(result.lastCorner == ivec2(15, 7));
  CHECK(compared(specked, flat, {.levels = 10}).different == 1);
  CHECK(compared(specked, flat, {.maxDiff = 2}).matches);
  CHECK(compared(specked, flat, {.maxDiff = 1, .maxDiffIsPercent = true}).matches);
  CHECK_FALSE(compared(specked, flat, {.maxDiff = 0.9, .maxDiffIsPercent = true}).matches);
}

TEST_CASE("alpha and size count, and the colour under alpha 0 does not") {
  const Image clear({4, 4}, true, {9, 9, 9, 0});
  CHECK(compared(Image({4, 4}, true, {200, 0, 0, 0}), clear).matches);
  CHECK(compared(Image({4, 4}, true, {0, 0, 0, 3}), clear).different == 16);
  CHECK_FALSE(compared(Image({4, 5}, true, {9, 9, 9, 0}), clear).matches);
}

TEST_CASE("a ragged edge is noise, and an edge that has moved is not") {
  Image ragged = edgeAt(10);
  for (const int y : {4, 12, 20}) ragged.at(9, y) = grey;
  const Comparison noisy = compared(ragged, edgeAt(10));
  CHECK(noisy.matches);
  CHECK(noisy.edgeNoise == 3);
  CHECK(compared(ragged, edgeAt(10), {.exact = true}).different == 3);
  CHECK(compared(edgeAt(9), edgeAt(10)).different == 30);
}

}  // namespace
}  // namespace headlight::tests
