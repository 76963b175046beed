#include "core/render/realtime/rasterizers/cpu_rasterizer.h"

#include "core/base/parallel.h"
#include "core/raster/depth_test.h"
#include "core/raster/fragments.h"

namespace headlight {
namespace {

size_t tilesAtOnce() {
  return static_cast<size_t>(std::min(12 * usableCores(), 128));
}

raster::Item rasterItemOf(const DrawCall& call, const dmat4& viewToClip) {
  using raster::Winding;
  const DrawItem& item = *call.item;
  // Front faces are clockwise, unless they are mirrored: see View::viewToClip.
  const Winding culled =
      (item.culling == Culling::Backs) == item.isMirrored ? Winding::Clockwise : Winding::CounterClockwise;
  return {.positions = item.mesh().positions.data(),
          .indices = item.primitive().indices,
          .topology = item.primitive().topology,
          .meshToClip = Matrix4(viewToClip * item.meshToView),
          .culled = item.culling == Culling::None || item.isStroke() ? Winding::Neither : culled,
          .depthOffset = call.depthOffset,
          .strokeRadius = call.strokeRadius,
          .isCutOut = call.coverage != Coverage::Whole};
}

}  // namespace

bool CpuRasterizer::isSupported() {
  constexpr int mostValuesEach = 32;
  return static_cast<size_t>(gl::integer(GL_MAX_TEXTURE_BUFFER_SIZE)) >=
         tilesAtOnce() * raster::tilePixels * 4 * mostValuesEach;
}

void CpuRasterizer::draw(std::span<const DrawCall> calls, const raster::Viewport& viewport,
                         const raster::Canvas& canvas, const raster::Overlay* overlay) {
  if (overlay != nullptr) raster::layOverBackground(*overlay, canvas);
  drawTiles(calls, viewport, {gl::formatWith(canvas.channelBytes)}, overlay != nullptr,
            [&](std::span<const raster::Tile> tiles) {
              parallelFor(tiles.size(), [&](size_t i) {
                std::vector<uint8_t> room;
                const uint8_t* colors = shading_.results(i, 0, room);
                if (overlay == nullptr) return raster::resolve(tiles[i], colors, viewport, canvas);
                raster::resolve(tiles[i], colors, viewport, canvas, *overlay, buffers_[i]);
              });
            });
}

void CpuRasterizer::draw(std::span<const DrawCall> calls, const raster::Viewport& viewport,
                         const gl::Target& target, bool writesDepth) {
  std::vector<uint8_t> room;
  std::vector<uint8_t> texels;
  drawTiles(calls, viewport, target.spec().colors, writesDepth, [&](std::span<const raster::Tile> tiles) {
    target.bind();
    for (size_t i = 0; i < tiles.size(); ++i) {
      const gl::Region region{tiles[i].corner, tiles[i].sizeIn(viewport), raster::tileSide};
      if (writesDepth) target.writeDepth(region, buffers_[i].depths.data());
      for (size_t output = 0; output < target.spec().colors.size(); ++output) {
        const size_t bytes = target.texelBytes(output);
        texels.resize(raster::tilePixels * bytes);
        if (tiles[i].fragments.size() < raster::tilePixels) target.read(output, region, texels.data());
        const uint8_t* result = shading_.results(i, output, room);
        for (const raster::Fragment& fragment : tiles[i].fragments)
          std::memcpy(&texels[fragment.pixel * bytes], std::exchange(result, result + bytes), bytes);
        target.write(output, region, texels.data());
      }
    }
  });
  target.bind();
}

void CpuRasterizer::drawTiles(std::span<const DrawCall> calls, const raster::Viewport& viewport,
                              const std::vector<GLenum>& formats, bool keepsBuffers, const TileSink& sink) {
  RasterPass pass{calls, {}, viewport, shaders_.view().lens().isOrthographic};
  pass.items.reserve(calls.size());
  for (const DrawCall& call : calls) pass.items.push_back(rasterItemOf(call, shaders_.viewToClip()));
  bins_.fill(pass.items, viewport);
  const std::vector<ivec2> corners = bins_.cornersOfUsedTiles();
  const bool isShaded = !formats.empty();
  const Batches cutOuts(calls, Batches::Purpose::AlphaTest, shaders_);
  const Batches batches(isShaded ? calls : calls.first(0), Batches::Purpose::Outputs, shaders_);

  const size_t turns = (corners.size() + tilesAtOnce() - 1) / tilesAtOnce();
  tiles_.resize(tilesAtOnce());
  keepsBuffers = keepsBuffers || cutOuts.size() > 0;
  if (keepsBuffers) buffers_.resize(std::max(buffers_.size(), std::min(corners.size(), tilesAtOnce())));
  for (size_t turn = 0; turn < turns; ++turn) {
    const size_t first = corners.size() * turn / turns;
    const std::span<raster::Tile> tiles(tiles_.data(), corners.size() * (turn + 1) / turns - first);
    parallelFor(tiles.size(), [&](size_t i) {
      tiles[i].corner = corners[first + i];
      bins_.collect(tiles[i].corner, tiles[i].triangles);
      raster::VisibilityBuffer own;  // A buffer on the stack stays in the cache from tile to tile.
      raster::VisibilityBuffer& buffer = keepsBuffers ? buffers_[i] : own;
      raster::drawSolidTriangles(pass.items, viewport, tiles[i], buffer);
      if (isShaded && cutOuts.size() == 0) raster::gatherVisibleFragments(viewport, buffer, tiles[i]);
    });
    if (cutOuts.size() > 0) {
      drawCutOuts(pass, tiles, cutOuts);
      if (isShaded)
        parallelFor(tiles.size(),
                    [&](size_t i) { raster::gatherVisibleFragments(viewport, buffers_[i], tiles[i]); });
    }
    if (isShaded) shading_.shade(pass, tiles, batches, formats);
    sink(tiles);
  }
}

void CpuRasterizer::drawCutOuts(const RasterPass& pass, std::span<raster::Tile> tiles,
                                const Batches& batches) {
  alphaTests_.resize(tiles_.size());
  parallelFor(tiles.size(), [&](size_t i) {
    alphaTests_[i].restart();
    alphaTests_[i].propose(pass.items, pass.viewport, buffers_[i], tiles[i]);
  });
  while (std::any_of(tiles.begin(), tiles.end(),
                     [](const raster::Tile& tile) { return !tile.fragments.empty(); })) {
    shading_.shade(pass, tiles, batches, {GL_R8});
    parallelFor(tiles.size(), [&](size_t i) {
      std::vector<uint8_t> room;
      alphaTests_[i].accept({shading_.results(i, 0, room), tiles[i].fragments.size()}, pass.viewport,
                            tiles[i], buffers_[i]);
      alphaTests_[i].propose(pass.items, pass.viewport, buffers_[i], tiles[i]);
    });
  }
}

}  // namespace headlight
