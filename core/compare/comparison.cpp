#include "core/compare/comparison.h"

#include "core/base/hash.h"
#include "core/base/text/strings.h"
#include "core/compare/numbers.h"
#include "core/film/aov.h"

namespace headlight {
namespace {

void blackenClearPixels(Image& image) {
  if (!image.hasAlpha) return;
  for (Pixel& pixel : image.pixels) pixel = pixel.a == 0 ? Pixel(0) : pixel;
}

/// Each number gets a colour of its own, so that 1 and 2 are as far apart as any.
void colorIds(StoredFrame& frame) {
  if (frame.numbers) frame.image = Image(frame.numbers->size, false);
  for (size_t i = 0; i < frame.image.pixels.size(); ++i) {
    Pixel& pixel = frame.image.pixels[i];
    const bool isGrey = pixel.r == pixel.g && pixel.g == pixel.b;
    const auto id = frame.numbers
                        ? static_cast<uint64_t>(frame.numbers->at(i, 0))
                        : static_cast<uint64_t>(isGrey ? pixel.r : pixel.r << 16 | pixel.g << 8 | pixel.b);
    const uint64_t color = id == 0 ? 0 : scramble(scramble(id));
    pixel = Pixel(color >> 56, color >> 48 & 255, color >> 40 & 255, pixel.a);
  }
  frame.numbers.reset();
}

bool holdsLevels(const StoredFrame& frame) {
  return !frame.numbers || frame.numbers->kind == NumberImage::Kind::Levels;
}

std::string mismatchOf(const StoredFrame& actual, const StoredFrame& expected) {
  const auto layoutOf = [](const StoredFrame& frame) {
    return holdsLevels(frame) ? "levels of colour" : frame.numbers->layout;
  };
  if (layoutOf(actual) != layoutOf(expected))
    return fmt::format("it has {}, not {}", layoutOf(actual), layoutOf(expected));
  const ivec2 found = actual.image.size();
  const ivec2 wanted = expected.image.size();
  return found == wanted ? ""
                         : fmt::format("the size is {}x{}, not {}x{}", found.x, found.y, wanted.x, wanted.y);
}

template <typename Difference>
void tally(const std::vector<Mark>& marks, const Difference& differenceAt, Comparison& result) {
  double sum = 0;
  ivec2 first = result.actualSize;
  const auto width = static_cast<size_t>(result.actualSize.x);
  for (size_t i = 0; i < marks.size(); ++i) {
    if (marks[i] == Mark::Same) continue;
    if (marks[i] != Mark::Different) {
      ++(marks[i] == Mark::Ignored ? result.ignored : result.edgeNoise);
      continue;
    }
    const ivec2 at(i % width, i / width);
    const double difference = differenceAt(i);
    if (difference > result.largestDifference) result.worstPixel = at;
    result.largestDifference = std::max(result.largestDifference, difference);
    sum += difference;
    ++result.different;
    first = glm::min(first, at);
    result.lastCorner = glm::max(result.lastCorner, at);
  }
  if (result.different == 0) return;
  result.firstCorner = first;
  result.meanDifference = sum / static_cast<double>(result.different);
}

}  // namespace

Content contentOf(std::string_view name) {
  for (const Aov& aov : aovTable) {
    if (!name.ends_with(aov.ending) || aov.type == PixelType::Rgb8) continue;
    return aov.type == PixelType::Length || aov.type == PixelType::Point ? Content::Geometry : Content::Ids;
  }
  return Content::Any;
}

std::string Comparison::describe() const {
  if (!mismatch.empty()) return mismatch;
  const std::string noise =
      edgeNoise == 0 ? "" : fmt::format("; {} of edge noise forgiven", counted(edgeNoise, "pixel"));
  if (different == 0) return "no pixel differs" + noise;
  const std::string amount =
      unit == "ids" ? "in their ids"
      : unit.empty()
          ? fmt::format("by {:.3g} on average and by up to {:.3g}", meanDifference, largestDifference)
          : fmt::format("by {:.1f} {} on average and by up to {}", meanDifference, unit, largestDifference);
  return fmt::format("{} ({:.3g}%) {} {} at ({}, {}), within ({}, {}) to ({}, {}){}",
                     counted(different, "pixel"),
                     100.0 * static_cast<double>(different) / actualSize.x / actualSize.y,
                     different == 1 ? "differs" : "differ", amount, worstPixel.x, worstPixel.y, firstCorner.x,
                     firstCorner.y, lastCorner.x, lastCorner.y, noise);
}

Comparison compareFrames(StoredFrame& actual, StoredFrame& expected, const Tolerance& tolerance,
                         Content content, std::vector<Mark>& marks) {
  const bool hasIds = content == Content::Ids && holdsLevels(actual) && holdsLevels(expected);
  for (StoredFrame* frame : {&actual, &expected}) {
    if (hasIds) colorIds(*frame);
    if (frame->numbers)
      frame->image = pictureOf(*frame->numbers, expected.numbers ? *expected.numbers : *frame->numbers);
    blackenClearPixels(frame->image);
  }
  Comparison result{.actualSize = actual.image.size(),
                    .expectedSize = expected.image.size(),
                    .mismatch = mismatchOf(actual, expected)};
  marks.clear();
  if (!result.mismatch.empty()) return result;
  const std::vector<bool> ignored = ignoredPixels(tolerance.ignored, result.actualSize);
  // 16 bits against 8 are compared at 8.
  if (actual.numbers && expected.numbers) {
    if (holdsLevels(actual)) result.unit = "levels of 65535";
    const NumberPair pair(*actual.numbers, *expected.numbers, tolerance);
    marks = pair.mark(actual.image, expected.image, content, ignored);
    tally(
        marks, [&](size_t i) { return pair.differenceAt(i); }, result);
  } else {
    if (tolerance.levels > UINT8_MAX && !hasIds)
      throw ToleranceError({"--tolerance"},
                           "a tolerance of {} is out of range for 8 bits; give one from 0 to 255",
                           tolerance.levels);
    result.unit = hasIds ? "ids" : "levels";
    marks = markDifferences(actual.image, expected.image, hasIds ? 0 : tolerance.levels, !tolerance.exact,
                            ignored);
    tally(
        marks, [&](size_t i) { return differenceOf(actual.image.pixels[i], expected.image.pixels[i]); },
        result);
  }
  const double allowed = tolerance.maxDiffIsPercent
                             ? tolerance.maxDiff * static_cast<double>(marks.size() - result.ignored) / 100
                             : tolerance.maxDiff;
  result.matches = static_cast<double>(result.different) <= allowed;
  return result;
}

bool matchesCoarsely(const Image& actual, const Image& expected, const Tolerance& tolerance, int moreLevels) {
  if (actual.size() != expected.size()) return false;
  constexpr int side = 16;
  const std::vector<bool> ignored = ignoredPixels(tolerance.ignored, actual.size());
  const ivec2 blocks = (actual.size() + side - 1) / side;
  std::vector<vec4> sums(areaOf(blocks), vec4(0));
  for (int y = 0; y < actual.height; ++y) {
    for (int x = 0; x < actual.width; ++x) {
      if (ignored.empty() || !ignored[indexIn(actual.size(), {x, y})])
        sums[indexIn(blocks, ivec2(x, y) / side)] +=
            premultiplied(actual.at(x, y)) - premultiplied(expected.at(x, y));
    }
  }
  return std::ranges::all_of(sums, [&](const vec4& sum) {
    return largest(glm::abs(sum)) * 255 <= static_cast<float>((tolerance.levels + moreLevels) * side * side);
  });
}

Image diffImage(const Image& expected, const std::vector<Mark>& marks) {
  Image diff(expected.size(), false, {255, 0, 0, 255});
  const auto width = static_cast<size_t>(expected.width);
  for (size_t i = 0; i < marks.size(); ++i) {
    const Pixel p = expected.pixels[i];
    const int grey = 255 - (255 - (p.r + 2 * p.g + p.b) / 4) * p.a / 255 / 4;
    if (marks[i] == Mark::Same) diff.pixels[i] = Pixel(glm::ivec3(grey), 255);
    if (marks[i] == Mark::EdgeNoise) diff.pixels[i] = {0, 110, 255, 255};
    if (marks[i] == Mark::Ignored)
      diff.pixels[i] = Pixel(grey, grey - 30, (i % width + i / width) % 8 < 3 ? 0 : 130, 255);
  }
  return diff;
}

}  // namespace headlight
