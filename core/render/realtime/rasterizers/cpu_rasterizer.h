#pragma once

#include "core/raster/alpha_test.h"
#include "core/raster/resolve.h"
#include "core/render/realtime/rasterizers/packed_shading.h"

namespace headlight {

/// Draws solid surfaces in a fraction of the time that a software driver takes. It finds what is visible with
/// the stages in core/raster, and leaves only the shading of those fragments to GL. Tiles go through all that
/// some dozens at a time, so that their memory stays in the processor's caches.
class CpuRasterizer {
 public:
  CpuRasterizer(gl::Programs& programs, SurfaceShaders& shaders)
      : shaders_(shaders), shading_(programs, shaders) {}

  /// Whether the driver's buffer textures are large enough.
  static bool isSupported();

  /// `overlay` may be null.
  void draw(std::span<const DrawCall> calls, const raster::Viewport& viewport, const raster::Canvas& canvas,
            const raster::Overlay* overlay);
  /// Draws into a target that has one sample a pixel, and leaves it bound.
  void draw(std::span<const DrawCall> calls, const raster::Viewport& viewport, const gl::Target& target,
            bool writesDepth);

 private:
  using TileSink = std::function<void(std::span<const raster::Tile>)>;

  /// With no formats, nothing is shaded. With `keepsBuffers`, the sink finds each tile's buffer in buffers_.
  void drawTiles(std::span<const DrawCall> calls, const raster::Viewport& viewport,
                 const std::vector<GLenum>& formats, bool keepsBuffers, const TileSink& sink);
  void drawCutOuts(const RasterPass& pass, std::span<raster::Tile> tiles, const Batches& batches);

  SurfaceShaders& shaders_;
  PackedShading shading_;
  raster::Bins bins_;
  std::vector<raster::Tile> tiles_;
  std::vector<raster::VisibilityBuffer> buffers_;
  std::vector<raster::AlphaTest> alphaTests_;
};

}  // namespace headlight
