#pragma once

#include <cstdlib>

#include "core/base/binary/bytes.h"
#include "core/raster/alpha_test.h"
#include "core/raster/barycentrics.h"
#include "core/raster/fragments.h"
#include "core/raster/resolve.h"
#include "tests/unit/raster_support.h"

namespace headlight::tests {

/// The bytes are two sides, a word of switches, a matrix and corners, so any float at all reaches the stage.
inline void fuzzVisibility(std::string_view bytes) {
  constexpr size_t header = 8 + sizeof(mat4);
  if (bytes.size() < header) return;
  const auto switches = load<uint32_t>(&bytes[4]);
  const auto isOn = [&](int bit) { return (switches >> bit & 1) != 0; };
  const int samples = isOn(0) ? 4 : 1;
  // One side may be as long as the stage allows. The other is short enough to be quick.
  const int longest = (switches >> 12 & 15) != 15 ? 130 : samples == 4 ? 7700 : 28800;
  ivec2 size(1 + load<uint16_t>(bytes.data()) % longest, 1 + load<uint16_t>(&bytes[2]) % 130);
  if (isOn(1)) std::swap(size.x, size.y);
  const raster::Viewport viewport(size, samples, isOn(2));

  mat4 toClip;
  loadLanes(toClip, &bytes[8]);
  std::vector<vec3> corners(std::min<size_t>((bytes.size() - header) / sizeof(vec3) / 6, 4) * 6);
  for (size_t i = 0; i < corners.size(); ++i) loadLanes(corners[i], &bytes[header + i * sizeof(vec3)]);
  const raster::Item wanted{
      .topology = static_cast<Topology>(3 - (switches >> 8 & 3) % 3),
      .meshToClip = Matrix4(toClip),
      .culled = static_cast<raster::Winding>(static_cast<int>(switches >> 10 & 3) % 3 - 1),
      .depthOffset = {isOn(3) ? 2.0F : 0.0F, isOn(4) ? -64.0F : 0.0F},
      .strokeRadius = 3.0F / vec2(size),
      .isCutOut = isOn(5)};

  Image picture(size, true, Pixel(0));
  rasterize(corners, wanted, viewport,
            [&](const raster::Item& item, raster::Tile& tile, raster::VisibilityBuffer& buffer) {
              raster::AlphaTest test;
              do {
                test.propose({&item, 1}, viewport, buffer, tile);
                test.accept(std::vector<uint8_t>(tile.fragments.size(), 1), viewport, tile, buffer);
              } while (!tile.fragments.empty());
              raster::gatherVisibleFragments(viewport, buffer, tile);
              if (tile.fragments.empty()) return;
              const raster::Fragment last = tile.fragments.back();
              const raster::Triangle triangle =
                  raster::assemble(item, tile.triangles.at(last.triangle).triangle);
              raster::Barycentrics(triangle, tile.corner, viewport)
                  .at(raster::centroidsOf(viewport).at(last.samples));
              const std::vector<uint8_t> white(tile.fragments.size() * 4, 255);
              raster::resolve(tile, white.data(), viewport, {picture.pixels.data(), size, size.x, 1});
            });
  // A sample that was counted twice would carry into the next channel.
  for (const Pixel pixel : picture.pixels) {
    if (pixel != Pixel(pixel.a)) std::abort();
  }
}

}  // namespace headlight::tests
