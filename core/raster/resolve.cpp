#include "core/raster/resolve.h"

#include <limits>

#include "core/base/parallel.h"

namespace headlight::raster {
namespace {

template <typename Channel>
std::array<Channel, 4>* rowOf(const Canvas& canvas, int y) {
  return static_cast<std::array<Channel, 4>*>(canvas.pixels) + static_cast<ptrdiff_t>(y) * canvas.rowLength;
}

template <typename Channel>
Int4 loadTexel(const void* from) {
  std::array<Channel, 4> texel;
  loadLanes(texel, from);
  return Int4{texel[0], texel[1], texel[2], texel[3]};
}

template <typename Channel>
void storeTexel(Int4 texel, void* to) {
  storeLanes(__builtin_convertvector(texel, typename VectorOf<Channel, 4>::Type), to);
}

template <typename Channel>
Int4 composite(Int4 above, Int4 below) {
  const float through = 1 - static_cast<float>(above[3]) / std::numeric_limits<Channel>::max();
  return above + __builtin_convertvector(__builtin_convertvector(below, Float4) * through + 0.5F, Int4);
}

int countOf(int samples) {
  return static_cast<int>(0x4332'3221'3221'2110 >> samples * 4 & 15);
}

/// What an overlay adds to the sum of a fragment's samples.
template <typename Channel>
Int4 changeUnder(const Overlay& overlay, const Tile& tile, Fragment fragment, Int4 color,
                 const Viewport& viewport) {
  const ivec2 at = tile.corner + fragment.position();
  if (at.x >= overlay.picture.size.x || at.y >= overlay.picture.size.y) return Int4{};
  const Int4 above = loadTexel<Channel>(rowOf<Channel>(overlay.picture, at.y) + at.x);
  if (above[3] == 0) return Int4{};
  int behind = 0;
  for (int sample = 0; sample < viewport.samples; ++sample) {
    const vec2 point = vec2(at) + vec2(viewport.sampleX[sample], viewport.sampleY[sample]) / float{subpixels};
    const float depth = tile.depths.data()[fragment.pixel * viewport.samples + sample];
    if (overlay.plane.atOrigin + glm::dot(overlay.plane.slope, point) <= depth)
      behind += fragment.samples >> sample & 1;
  }
  return (composite<Channel>(above, color) - color) * behind;
}

template <typename Channel>
void layOver(const Overlay& overlay, const Canvas& canvas) {
  parallelBatches(static_cast<size_t>(canvas.size.y), tileSide, [&](size_t first, size_t end) {
    vectorised([&]<int> {
      for (auto y = static_cast<int>(first); y < static_cast<int>(end); ++y) {
        const auto* above = rowOf<Channel>(overlay.picture, y);
        auto* below = rowOf<Channel>(canvas, y);
        for (int x = 0; x < canvas.size.x; ++x) {
          if (above[x][3] == 0) continue;
          storeTexel<Channel>(composite<Channel>(loadTexel<Channel>(above + x), loadTexel<Channel>(below + x)),
                              below + x);
        }
      }
    });
  });
}

template <typename Channel>
void averageSamples(const Tile& tile, const uint8_t* colors, const Viewport& viewport, const Overlay* overlay,
             const Canvas& canvas) {
  vectorised([&]<int> {
    std::array<Int4, tilePixels> sums{};
    std::array<uint8_t, tilePixels> covered{};
    for (const Fragment fragment : tile.fragments) {
      const Int4 color = loadTexel<Channel>(colors);
      colors += 4 * sizeof(Channel);
      const int count = countOf(fragment.samples);
      sums[fragment.pixel] += color * count;
      covered[fragment.pixel] = static_cast<uint8_t>(covered[fragment.pixel] + count);
      if (overlay != nullptr) sums[fragment.pixel] += changeUnder<Channel>(*overlay, tile, fragment, color, viewport);
    }

    const int samples = viewport.samples;
    const int halvings = samples == 4 ? 2 : 0;
    const ivec2 size = glm::min(canvas.size - tile.corner, tileSide);
    for (int y = 0; y < size.y; ++y) {
      auto* pixel = rowOf<Channel>(canvas, tile.corner.y + y) + tile.corner.x;
      for (int i = y * tileSide; i < y * tileSide + size.x; ++i, ++pixel) {
        const Int4 sum = sums.data()[i] + loadTexel<Channel>(pixel) * (samples - covered.data()[i]);
        storeTexel<Channel>((sum + samples / 2) >> halvings, pixel);
      }
    }
  });
}

}  // namespace

void layOverBackground(const Overlay& overlay, const Canvas& canvas) {
  (canvas.channelBytes == 1 ? layOver<uint8_t> : layOver<uint16_t>)(overlay, canvas);
}

void resolve(const Tile& tile, const uint8_t* colors, const Viewport& viewport, const Overlay* overlay,
             const Canvas& canvas) {
  (canvas.channelBytes == 1 ? averageSamples<uint8_t> : averageSamples<uint16_t>)(tile, colors, viewport, overlay, canvas);
}

}  // namespace headlight::raster
