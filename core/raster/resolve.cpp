#include "core/raster/resolve.h"

#include <utility>

#include "core/base/parallel.h"

namespace headlight::raster {
namespace {

/// A texel is one word. Its even and its odd channels are summed in a word each, where they have room to
/// spare.
template <typename Word>
struct Channels {
  static constexpr int bits = 2 * sizeof(Word);
  static constexpr Word full = (1 << bits) - 1;
  static constexpr Word ones = 1 | Word{1} << 2 * bits;

  static Word even(Word texel) { return texel & full * ones; }
  static Word odd(Word texel) { return even(texel >> bits); }
  static Word join(Word evens, Word odds) { return even(evens) | even(odds) << bits; }

  static Word composite(Word above, Word below) {
    const Word through = full - (above >> 3 * bits);
    const auto dimmed = [&](Word pair) {
      const Word product = pair * through + (ones << (bits - 1));
      return (product + odd(product)) >> bits;  // It is divided by `full`, and rounded.
    };
    return above + join(dimmed(even(below)), dimmed(odd(below)));
  }

  static uint8_t* address(const Canvas& canvas, ivec2 pixel) {
    const ptrdiff_t index = static_cast<ptrdiff_t>(pixel.y) * canvas.rowLength + pixel.x;
    return static_cast<uint8_t*>(canvas.pixels) + index * ptrdiff_t{sizeof(Word)};
  }
  static Word at(const Canvas& canvas, ivec2 pixel) {
    Word texel = 0;
    loadLanes(texel, address(canvas, pixel));
    return texel;
  }
};

template <typename Word>
void layOver(const Overlay& overlay, const Canvas& canvas) {
  using Texels = Channels<Word>;
  parallelBatches(static_cast<size_t>(canvas.size.y), tileSide, [&](size_t first, size_t end) {
    for (auto y = static_cast<int>(first); y < static_cast<int>(end); ++y) {
      for (int x = 0; x < canvas.size.x; ++x) {
        const Word above = Texels::at(overlay.picture, {x, y});
        if (above != 0)
          storeLanes(Texels::composite(above, Texels::at(canvas, {x, y})), Texels::address(canvas, {x, y}));
      }
    }
  });
}

unsigned countOf(unsigned samples) {
  return 0x4332'3221'3221'2110 >> samples * 4 & 15;
}

/// Returns a bit for each of a pixel's samples that lies behind the plane.
unsigned samplesBehind(const DepthPlane& plane, const float* depths, ivec2 pixel, const Viewport& viewport) {
  unsigned behind = 0;
  for (int sample = 0; sample < viewport.samples; ++sample) {
    const vec2 point =
        vec2(pixel) + vec2(viewport.sampleX[sample], viewport.sampleY[sample]) / float{subpixels};
    if (plane.atOrigin + glm::dot(plane.slope, point) <= depths[sample]) behind |= 1U << sample;
  }
  return behind;
}

/// `addMore(fragment, color, add)` may call `add(pixel, color, colorReplaced, count)`.
template <typename Word, typename AddMore>
void average(const Tile& tile, const uint8_t* colors, const Viewport& viewport, const Canvas& canvas,
             const AddMore& addMore) {
  using Texels = Channels<Word>;
  const ivec2 size = glm::min(canvas.size - tile.corner, tileSide);
  if (size.x <= 0) return;
  const size_t rowBytes = static_cast<size_t>(size.x) * sizeof(Word);
  vectorised([&]<int> {
    std::array<Word, tilePixels> pixels{};
    for (int y = 0; y < size.y; ++y)
      std::memcpy(pixels.data() + y * tileSide, Texels::address(canvas, tile.corner + ivec2(0, y)), rowBytes);

    // How the sums of the samples differ from the background's. One below zero borrows, and is paid back
    // below.
    std::array<Word, tilePixels> evens{};
    std::array<Word, tilePixels> odds{};
    const auto add = [&](size_t pixel, Word color, Word replaced, unsigned count) {
      evens[pixel] += (Texels::even(color) - Texels::even(replaced)) * count;
      odds[pixel] += (Texels::odd(color) - Texels::odd(replaced)) * count;
    };
    const uint8_t* next = colors;
    for (const Fragment fragment : tile.fragments) {
      Word color = 0;
      loadLanes(color, std::exchange(next, next + sizeof(Word)));
      add(fragment.pixel, color, pixels[fragment.pixel], countOf(fragment.samples));
      addMore(fragment, color, add);
    }

    const int halvings = viewport.samples == 4 ? 2 : 0;
    const Word half = viewport.samples == 4 ? 2 * Texels::ones : 0;
#pragma omp simd
    for (size_t i = 0; i < tilePixels; ++i) {
      pixels[i] = Texels::join(((Texels::even(pixels[i]) << halvings) + evens[i] + half) >> halvings,
                               ((Texels::odd(pixels[i]) << halvings) + odds[i] + half) >> halvings);
    }
    for (int y = 0; y < size.y; ++y)
      std::memcpy(Texels::address(canvas, tile.corner + ivec2(0, y)), pixels.data() + y * tileSide, rowBytes);
  });
}

template <typename AddMore>
void averageWords(const Tile& tile, const uint8_t* colors, const Viewport& viewport, const Canvas& canvas,
                  const AddMore& addMore) {
  if (canvas.channelBytes == 1) return average<uint32_t>(tile, colors, viewport, canvas, addMore);
  average<uint64_t>(tile, colors, viewport, canvas, addMore);
}

}  // namespace

void layOverBackground(const Overlay& overlay, const Canvas& canvas) {
  (canvas.channelBytes == 1 ? layOver<uint32_t> : layOver<uint64_t>)(overlay, canvas);
}

void resolve(const Tile& tile, const uint8_t* colors, const Viewport& viewport, const Canvas& canvas) {
  averageWords(tile, colors, viewport, canvas, [](Fragment, auto, const auto&) {});
}

void resolve(const Tile& tile, const uint8_t* colors, const Viewport& viewport, const Canvas& canvas,
             const Overlay& overlay, const VisibilityBuffer& buffer) {
  averageWords(tile, colors, viewport, canvas,
               [&]<typename Word>(Fragment fragment, Word color, const auto& add) {
                 const ivec2 pixel = tile.corner + fragment.position();
                 const Word above = pixel.x < canvas.size.x && pixel.y < canvas.size.y
                                        ? Channels<Word>::at(overlay.picture, pixel)
                                        : 0;
                 if (above == 0) return;
                 const float* depths = buffer.depths.data() + fragment.pixel * viewport.samples;
                 add(fragment.pixel, Channels<Word>::composite(above, color), color,
                     countOf(fragment.samples & samplesBehind(overlay.plane, depths, pixel, viewport)));
               });
}

}  // namespace headlight::raster
