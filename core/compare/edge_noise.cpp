#include "core/compare/edge_noise.h"

#include <array>
#include <cstring>
#include <utility>

#include "core/base/parallel.h"
#include "core/compare/redrawn_strokes.h"

namespace headlight {
namespace {

/// Neighbours that differ by more than this are on an edge.
constexpr int edgeContrast = 8;

/// For each byte of a row, the least and the greatest in its 3 × 3 neighbourhood.
class RowRange {
 public:
  void measure(const Image& image, int y) {
    const auto bytesOf = [&](int row) { return &image.row(std::clamp(row, 0, image.height - 1))->r; };
    const size_t length = static_cast<size_t>(image.width) * 4;
    spread(bytesOf(y - 1), bytesOf(y), bytesOf(y + 1), length, low_,
           [](uint8_t a, uint8_t b) { return a < b ? a : b; });
    spread(bytesOf(y - 1), bytesOf(y), bytesOf(y + 1), length, high_,
           [](uint8_t a, uint8_t b) { return a > b ? a : b; });
  }

  /// How far a pixel lies outside the range at x.
  int excess(int x, Pixel pixel) const {
    int most = 0;
    for (int i = 0; i < 4; ++i) {
      const size_t at = static_cast<size_t>(x) * 4 + static_cast<size_t>(i);
      most = std::max(most, std::max(low_[at] - pixel[i], pixel[i] - high_[at]));
    }
    return most;
  }

  int contrast(int x) const {
    int most = 0;
    for (size_t at = static_cast<size_t>(x) * 4, end = at + 4; at < end; ++at)
      most = std::max(most, high_[at] - low_[at]);
    return most;
  }

 private:
  template <typename Pick>
  void spread(const uint8_t* above, const uint8_t* row, const uint8_t* below, size_t length,
              std::vector<uint8_t>& result, const Pick& pick) {
    column_.resize(length + 8);
    result.resize(length);
    uint8_t* column = column_.data();
    uint8_t* out = result.data();
#pragma omp simd
    for (size_t i = 0; i < length; ++i) column[i + 4] = pick(pick(above[i], row[i]), below[i]);
    std::memcpy(column, column + 4, 4);
    std::memcpy(column + length + 4, column + length, 4);
#pragma omp simd
    for (size_t i = 0; i < length; ++i) out[i] = pick(pick(column[i], column[i + 4]), column[i + 8]);
  }

  std::vector<uint8_t> column_, low_, high_;
};

/// How far a colour lies from every blend of the 3 × 3 pixels round a place, in the channel that differs
/// most. It stops once that is within `enough`. This is Gilbert's algorithm for the nearest point of a convex
/// hull.
float distanceFromBlends(Pixel color, const Image& image, ivec2 at, float enough) {
  const auto offsetOf = [&](Pixel pixel) { return (premultiplied(pixel) - premultiplied(color)) * 255.0F; };
  std::array<vec4, 9> offsets{};
  for (size_t i = 0; i < 9; ++i) offsets[i] = offsetOf(pixelNear(image, at + ivec2(i % 3, i / 3) - 1));
  vec4 nearest = offsets[4];
  for (int step = 0; step < 64 && largest(glm::abs(nearest)) > enough; ++step) {
    vec4 best = nearest;
    for (const vec4& offset : offsets) {
      const vec4 way = offset - nearest;
      const float along = -glm::dot(nearest, way);
      const vec4 reached = along > 0 ? nearest + way * std::min(along / glm::dot(way, way), 1.0F) : nearest;
      if (glm::dot(reached, reached) < glm::dot(best, best)) best = reached;
    }
    if (std::exchange(nearest, best) == best) break;
  }
  return largest(glm::abs(nearest));
}

/// A shifted edge only mixes the colours on its two sides in other shares. A fringe brings a colour of its
/// own.
bool isOffHue(const Image& actual, const Image& expected, ivec2 at, int levels) {
  const Pixel a = actual.at(at.x, at.y);
  const Pixel e = expected.at(at.x, at.y);
  // The colours on either side vary a little along an edge, and a texture filter's rounding grows with the
  // contrast.
  const float allowed = static_cast<float>(levels + 1) + static_cast<float>(differenceOf(a, e)) / 8 +
                        static_cast<float>(contrastAt(expected, at)) / 100;
  return distanceFromBlends(a, expected, at, allowed) > allowed ||
         distanceFromBlends(e, actual, at, allowed) > allowed;
}

/// Marks a band of rows. A pixel may be edge noise if each image has the other's colour within the range of
/// its own neighbourhood there. A sliver of a triangle that only one rasteriser hit fails that test, so
/// pixels that fail it on a strong edge are listed for a second look.
void markRows(const Image& actual, const Image& expected, int levels, bool forgives, ivec2 rows, Mark* marks,
              std::vector<ivec2>& slivers) {
  RowRange ofActual;
  RowRange ofExpected;
  for (int y = rows[0]; y < rows[1]; ++y) {
    const Pixel* a = actual.row(y);
    const Pixel* e = expected.row(y);
    if (std::memcmp(a, e, static_cast<size_t>(actual.width) * sizeof(Pixel)) == 0) continue;
    ofActual.measure(actual, y);
    ofExpected.measure(expected, y);
    Mark* row = marks + static_cast<ptrdiff_t>(y) * actual.width;
    for (int x = 0; x < actual.width; ++x) {
      if (a[x] == e[x] || row[x] == Mark::Ignored || differenceOf(a[x], e[x]) <= levels) continue;
      row[x] = Mark::Different;
      if (!forgives) continue;
      const int excess = std::max(ofExpected.excess(x, a[x]), ofActual.excess(x, e[x]));
      const int contrast = std::min(ofActual.contrast(x), ofExpected.contrast(x));
      // Drivers round the weights of texture filtering differently, which shows only between unlike texels.
      if (excess <= levels + (contrast > 3 * edgeContrast ? 1 : 0)) {
        row[x] = Mark::EdgeNoise;
      } else if (contrast >= std::max(excess, edgeContrast)) {
        slivers.emplace_back(x, y);
      }
    }
  }
}

/// Counts the pixels that differ strongly from the next to the right or below. It stops counting at `enough`.
size_t countEdgePixels(const Image& image, size_t enough) {
  size_t count = 0;
  for (int y = 0; y < image.height && count < enough; ++y) {
    const Pixel* row = image.row(y);
    const Pixel* below = image.row(std::min(y + 1, image.height - 1));
    for (int x = 0; x < image.width; ++x) {
      const Pixel right = row[std::min(x + 1, image.width - 1)];
      if (row[x] == right && row[x] == below[x]) continue;
      count += std::max(differenceOf(row[x], right), differenceOf(row[x], below[x])) > edgeContrast ? 1U : 0U;
    }
  }
  return count;
}

/// Rasterisers disagree here and there. Where more than that has moved, the picture has changed.
void limitForgiveness(const Image& actual, const Image& expected, int levels, std::vector<ivec2> slivers,
                      std::vector<Mark>& marks) {
  constexpr size_t edgePixelsPerNoise = 3;
  constexpr size_t edgePixelsPerSliver = 250;
  constexpr size_t alwaysForgiven = 2;
  const auto noise = static_cast<size_t>(std::count(marks.begin(), marks.end(), Mark::EdgeNoise));
  if (noise > alwaysForgiven + countEdgePixels(expected, noise * edgePixelsPerNoise) / edgePixelsPerNoise) {
    std::replace(marks.begin(), marks.end(), Mark::EdgeNoise, Mark::Different);
    return;
  }
  for (size_t i = 0; i < marks.size() && noise > 0; ++i) {
    if (marks[i] != Mark::EdgeNoise) continue;
    const ivec2 at(i % static_cast<size_t>(expected.width), i / static_cast<size_t>(expected.width));
    if (!isOffHue(actual, expected, at, levels)) continue;
    marks[i] = Mark::Different;
    slivers.push_back(at);
  }
  if (slivers.size() >
      alwaysForgiven + countEdgePixels(expected, slivers.size() * edgePixelsPerSliver) / edgePixelsPerSliver)
    return;
  const auto markAt = [&](ivec2 at) -> Mark& { return marks[indexIn(expected.size(), at)]; };
  std::vector<ivec2> alone;
  std::copy_if(slivers.begin(), slivers.end(), std::back_inserter(alone), [&](ivec2 at) {
    for (int i = 0; i < 9; ++i) {
      const ivec2 next = glm::clamp(at + ivec2(i % 3 - 1, i / 3 - 1), ivec2(0), expected.size() - 1);
      if (next != at && markAt(next) == Mark::Different) return false;
    }
    return true;
  });
  for (const ivec2 at : alone) markAt(at) = Mark::EdgeNoise;
}

}  // namespace

Pixel pixelNear(const Image& image, ivec2 at) {
  return image.pixels[indexIn(image.size(), glm::clamp(at, ivec2(0), image.size() - 1))];
}

int contrastAt(const Image& image, ivec2 at) {
  Pixel low(UINT8_MAX);
  Pixel high(0);
  for (int i = 0; i < 9; ++i) {
    const Pixel pixel = pixelNear(image, at + ivec2(i % 3 - 1, i / 3 - 1));
    low = glm::min(low, pixel);
    high = glm::max(high, pixel);
  }
  return largest(high - low);
}

int differenceOf(Pixel a, Pixel b) {
  const int alpha = std::abs(a.a - b.a);
  if (a.a == 0 || b.a == 0) return alpha;
  return std::max(std::max(alpha, std::abs(a.r - b.r)), std::max(std::abs(a.g - b.g), std::abs(a.b - b.b)));
}

std::vector<Mark> markDifferences(const Image& actual, const Image& expected, int levels, bool forgives,
                                  const std::vector<bool>& ignored) {
  std::vector<Mark> marks(actual.pixels.size(), Mark::Same);
  for (size_t i = 0; i < ignored.size(); ++i) marks[i] = ignored[i] ? Mark::Ignored : Mark::Same;
  constexpr size_t bandHeight = 256;
  const std::vector<ivec2> slivers = parallelGather<ivec2>(
      static_cast<size_t>(actual.height), bandHeight,
      [&](size_t first, size_t end, std::vector<ivec2>& found) {
        markRows(actual, expected, levels, forgives, ivec2(first, end), marks.data(), found);
      });
  if (!forgives) return marks;
  limitForgiveness(actual, expected, levels, slivers, marks);
  markRedrawnStrokes(actual, expected, marks);
  return marks;
}

}  // namespace headlight
