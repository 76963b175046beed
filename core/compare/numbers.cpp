#include "core/compare/numbers.h"

#include "core/base/parallel.h"
#include "core/image/color.h"

namespace headlight {
namespace {

using Kind = NumberImage::Kind;

double gapBetween(double a, double b) {
  if (a == b || (std::isnan(a) && std::isnan(b))) return 0;
  return std::isnan(a - b) ? HUGE_VAL : std::abs(a - b);
}

/// A sorted sample of the image's finite values.
std::vector<double> sortedSample(const NumberImage& image) {
  constexpr size_t most = 1 << 14;
  std::vector<double> values;
  for (size_t i = 0; i < areaOf(image.size); i += (areaOf(image.size) / most) | 1) {
    for (size_t channel = 0; channel < image.channels; ++channel) {
      if (std::isfinite(image.at(i, channel))) values.push_back(image.at(i, channel));
    }
  }
  std::sort(values.begin(), values.end());
  return values;
}

/// The median magnitude of the values that are not 0. Each value counts once, since a background of 1e10 may
/// fill most of the image.
double usualSizeOf(const NumberImage& image) {
  std::vector<double> sizes = sortedSample(image);
  std::erase(sizes, 0.0);
  for (double& size : sizes) size = std::abs(size);
  std::sort(sizes.begin(), sizes.end());
  sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  return sizes.empty() ? 0 : sizes[(sizes.size() - 1) / 2];
}

}  // namespace

Image pictureOf(const NumberImage& image, const NumberImage& range) {
  const bool hasAlpha = image.kind == Kind::Levels || image.layout.starts_with("the channels 'R', 'G', 'B'");
  dvec2 span(0, image.kind == Kind::Levels ? UINT16_MAX : 1);
  if (image.kind != Kind::Levels && !hasAlpha) {
    const std::vector<double> values = sortedSample(range);
    if (!values.empty() && values.front() < values.back()) span = {values.front(), values.back()};
  }
  Image picture(image.size, hasAlpha);
  parallelRanges(picture.pixels.size(), [&](size_t first, size_t end) {
    for (size_t i = first; i < end; ++i) {
      const auto shown = [&](size_t channel) {
        const double value =
            (image.at(i, std::min(channel, image.channels - 1)) - span[0]) / (span[1] - span[0]);
        return value > 0 ? std::min(value, 1.0) : 0;
      };
      const vec3 color(shown(0), shown(1), shown(2));
      picture.pixels[i] = toPixel(
          vec4(image.kind == Kind::Light && hasAlpha ? linearToSrgb(color) : color, hasAlpha ? shown(3) : 1));
    }
  });
  return picture;
}

NumberPair::NumberPair(const NumberImage& actual, const NumberImage& expected, const Tolerance& tolerance)
    : actual_(actual), expected_(expected), forgives_(!tolerance.exact) {
  if (actual.kind == Kind::Levels) {
    amount_ = tolerance.levels;
  } else if (tolerance.floats) {
    amount_ = *tolerance.floats;
  } else if (!tolerance.exact && !(actual.isWhole && expected.isWhole)) {
    // For light, this share is about one level of 255. Other floats from two drivers agree far better.
    share_ = actual.kind == Kind::Light ? 1.0 / 128 : 1e-5;
    amount_ = share_ *
              (actual.kind == Kind::Light ? std::min(usualSizeOf(expected), 0.125) : usualSizeOf(expected));
  }
}

double NumberPair::distance(const NumberImage& a, size_t inA, const NumberImage& b, size_t inB) {
  const bool isClear = a.kind == Kind::Levels && (a.at(inA, 3) == 0 || b.at(inB, 3) == 0);
  double most = 0;
  for (size_t channel = isClear ? 3 : 0; channel < a.channels; ++channel)
    most = std::max(most, gapBetween(a.at(inA, channel), b.at(inB, channel)));
  return most;
}

bool NumberPair::differs(size_t pixel) const {
  // A double cannot tell the largest integers apart, but their bytes were unlike.
  if (amount_ == 0 && actual_.kind == Kind::Array && actual_.isWhole && actual_.read == expected_.read)
    return true;
  if (share_ == 0) return differenceAt(pixel) > amount_;
  for (size_t channel = 0; channel < actual_.channels; ++channel) {
    const double wanted = expected_.at(pixel, channel);
    const double gap = gapBetween(actual_.at(pixel, channel), wanted);
    if (gap == HUGE_VAL || gap > std::max(amount_, share_ * std::abs(wanted))) return true;
  }
  return false;
}

bool NumberPair::isGeometricNoise(size_t pixel, bool looksLikeNoise) const {
  const ivec2 size = actual_.size;
  const ivec2 at(pixel % static_cast<size_t>(size.x), pixel / static_cast<size_t>(size.x));
  const double gap = differenceAt(pixel);
  double steepest = 0;
  dvec2 nearest(HUGE_VAL);
  for (int i = 0; i < 9; ++i) {
    const size_t next = indexIn(size, glm::clamp(at + ivec2(i % 3 - 1, i / 3 - 1), ivec2(0), size - 1));
    steepest = std::max(steepest, distance(expected_, pixel, expected_, next));
    nearest = glm::min(
        nearest, dvec2(distance(actual_, pixel, expected_, next), distance(expected_, pixel, actual_, next)));
  }
  return (gap < steepest / 16 && gap < 1000 * amount_) || (looksLikeNoise && largest(nearest) < gap / 2);
}

std::vector<Mark> NumberPair::mark(const Image& actual, const Image& expected, Content content,
                                   const std::vector<bool>& ignored) const {
  const bool hasEdges = forgives_ && (actual_.kind != Kind::Array || content == Content::Geometry);
  // Edge noise in the numbers' pictures counts as edge noise in the numbers.
  std::vector<Mark> marks = markDifferences(actual, expected, Tolerance().levels, hasEdges, ignored);
  const size_t pixelBytes = actual_.channels * actual_.itemSize;
  parallelRanges(marks.size(), [&](size_t first, size_t end) {
    for (size_t i = first; i < end; ++i) {
      if (marks[i] == Mark::Ignored) continue;
      const bool isAlike =
          actual_.read == expected_.read &&
          std::memcmp(&actual_.bytes[i * pixelBytes], &expected_.bytes[i * pixelBytes], pixelBytes) == 0;
      if (isAlike || !differs(i)) {
        marks[i] = Mark::Same;
        continue;
      }
      const bool looksLikeNoise = marks[i] == Mark::EdgeNoise;
      const bool isNoise =
          hasEdges && actual_.kind == Kind::Array ? isGeometricNoise(i, looksLikeNoise) : looksLikeNoise;
      marks[i] = isNoise ? Mark::EdgeNoise : Mark::Different;
    }
  });
  return marks;
}

}  // namespace headlight
