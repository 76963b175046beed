#include "core/image/texture/mipmaps.h"

#include <array>

#include "core/base/parallel.h"
#include "core/base/vectorised.h"
#include "core/image/color.h"

namespace headlight {
namespace {

/// The first of the two lines that line `index` of the next level covers. An odd side has one line to spare;
/// it is skipped in the middle, so that neither end drifts.
int firstCovered(int index, int side) {
  return side == 1 ? 0 : 2 * index + (side % 2 == 1 && index >= side / 4 ? 1 : 0);
}

/// Makes `count` pixels, each of two in the upper row and two in the lower.
using HalveRun = void (*)(const Pixel* upper, const Pixel* lower, int count, Pixel* out);

void halveAsStored(const Pixel* upper, const Pixel* lower, int count, Pixel* out) {
  vectorised([&]<int> {
    const auto* above = reinterpret_cast<const uint8_t*>(upper);
    const auto* below = reinterpret_cast<const uint8_t*>(lower);
    auto* means = reinterpret_cast<uint8_t*>(out);
#pragma omp simd
    for (ptrdiff_t x = 0; x < count; ++x) {
      // Two channels at a time, each with 16 bits to be summed in.
      constexpr uint32_t everyOther = 0x00FF00FF;
      uint32_t even = 0x00020002;
      uint32_t odd = even;
      const auto add = [&](const uint8_t* pixel) {
        uint32_t bits = 0;
        std::memcpy(&bits, pixel, 4);
        even += bits & everyOther;
        odd += bits >> 8 & everyOther;
      };
      add(above + 8 * x);
      add(above + 8 * x + 4);
      add(below + 8 * x);
      add(below + 8 * x + 4);
      const uint32_t mean = (even >> 2 & everyOther) | (odd >> 2 & everyOther) << 8;
      std::memcpy(means + 4 * x, &mean, 4);
    }
  });
}

/// sRGB's bytes as light of 14 bits, which tells them all apart, and lets four be summed in 16.
struct LightTables {
  static constexpr int full = (1 << 14) - 1;

  std::array<uint16_t, 256> decoded{};
  std::array<uint8_t, full + 1> encoded{};

  LightTables() {
    const auto lightOf = [](double byte) {
      return srgbToLinear(vec3(static_cast<float>(byte / 255))).x * full;
    };
    size_t light = 0;
    for (int byte = 0; byte < 256; ++byte) {
      decoded[static_cast<size_t>(byte)] = static_cast<uint16_t>(std::lround(lightOf(byte)));
      const auto end = std::min(static_cast<size_t>(std::ceil(lightOf(byte + 0.5))), encoded.size());
      while (light < end) encoded[light++] = static_cast<uint8_t>(byte);
    }
  }
};

void halveInLight(const Pixel* upper, const Pixel* lower, int count, Pixel* out) {
  static const LightTables tables;
  const auto& light = tables.decoded;
  for (const Pixel* end = out + count; out != end; upper += 2, lower += 2) {
    const auto mean = [&](uint8_t Pixel::*channel) {
      return tables.encoded[(2U + light[upper[0].*channel] + light[upper[1].*channel] +
                             light[lower[0].*channel] + light[lower[1].*channel]) /
                            4];
    };
    *out++ = Pixel(mean(&Pixel::x), mean(&Pixel::y), mean(&Pixel::z),
                   (2 + upper[0].a + upper[1].a + lower[0].a + lower[1].a) / 4);
  }
}

void halveRows(HalveRun halve, const Pixel* upper, const Pixel* lower, int width, Pixel* out) {
  if (width == 1) return halve(std::array{*upper, *upper}.data(), std::array{*lower, *lower}.data(), 1, out);
  const int middle = width / 4;
  const int resumed = firstCovered(middle, width);
  halve(upper, lower, middle, out);
  halve(upper + resumed, lower + resumed, width / 2 - middle, out + middle);
}

/// Turns the bands of one level into bands of the next.
class Halver {
 public:
  Halver(ivec2 size, Filtering filtering, BandSink sink)
      : halve_(filtering == Filtering::AsStored ? halveAsStored : halveInLight),
        size_(size),
        half_(mipmapSize(size, 1)),
        band_({half_.x, std::min(half_.y, 256)}, true),
        sink_(std::move(sink)) {}

  void add(int top, std::span<const Pixel> rows) {
    const int end = top + static_cast<int>(rows.size()) / size_.x;
    const auto row = [&](int y) {
      return y < top ? lastRow_.data() : rows.data() + ptrdiff_t{y - top} * size_.x;
    };
    const auto lowerOf = [&](int y) { return std::min(firstCovered(y, size_.y) + 1, size_.y - 1); };
    while (next_ < half_.y && lowerOf(next_) < end) {
      const int first = next_;
      const int bandTop = first - first % band_.height;
      const int bandEnd = std::min(bandTop + band_.height, half_.y);
      while (next_ < bandEnd && lowerOf(next_) < end) ++next_;
      parallelBatches(static_cast<size_t>(next_ - first), rowsAtOnce, [&](size_t from, size_t to) {
        for (int y = first + static_cast<int>(from); y < first + static_cast<int>(to); ++y)
          halveRows(halve_, row(firstCovered(y, size_.y)), row(lowerOf(y)), size_.x, band_.row(y - bandTop));
      });
      if (next_ == bandEnd) sink_(bandTop, {band_.row(0), band_.row(bandEnd - bandTop)});
    }
    lastRow_.assign(row(end - 1), row(end));
  }

 private:
  static constexpr size_t rowsAtOnce = 32;

  HalveRun halve_;
  ivec2 size_;
  ivec2 half_;
  Image band_;
  BandSink sink_;
  std::vector<Pixel> lastRow_;
  /// The row of the next level that is due.
  int next_ = 0;
};

}  // namespace

void forEachMipmapBand(const TextureImage& image, Filtering filtering,
                       const std::function<void(int level, int top, std::span<const Pixel> rows)>& sink) {
  std::vector<Halver> halvers;
  const auto sinkOf = [&](size_t level) {
    return [&, level](int top, std::span<const Pixel> rows) {
      sink(static_cast<int>(level), top, rows);
      if (level < halvers.size()) halvers[level].add(top, rows);
    };
  };
  for (ivec2 size = image.size(); largest(size) > 1; size = mipmapSize(size, 1))
    halvers.emplace_back(size, filtering, sinkOf(halvers.size() + 1));
  image.forEachBand(sinkOf(0));
}

}  // namespace headlight
