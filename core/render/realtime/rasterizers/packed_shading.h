#pragma once

#include "core/gl/target.h"
#include "core/render/realtime/rasterizers/batches.h"
#include "core/render/realtime/rasterizers/varyings.h"

namespace headlight {

/// Has GL shade the fragments of some tiles. They are packed side by side, batch after batch, into the pixels
/// of a target, so that the driver has no triangle to set up, and no lane of its vectors is idle.
class PackedShading {
 public:
  PackedShading(gl::Programs& programs, SurfaceShaders& shaders) : programs_(programs), shaders_(shaders) {}

  /// `formats` has an entry for each of the shaders' outputs.
  void shade(const RasterPass& pass, std::span<const raster::Tile> tiles, const Batches& batches,
             const std::vector<GLenum>& formats);
  /// Returns a texel for each fragment of a shaded tile, in their order. `room` may be used to hold them.
  const uint8_t* results(size_t tile, size_t output, std::vector<uint8_t>& room) const;

 private:
  /// Fragments that follow each other in a tile, and are of one batch.
  struct Run {
    uint32_t batch;
    size_t first;
    size_t count;
    /// The run's first index among its batch's fragments.
    size_t place;
  };

  /// Where a batch lies among all rows and all values.
  struct Share {
    size_t fragments = 0;
    size_t firstRow = 0;
    size_t firstValue = 0;

    size_t rows() const { return (fragments + Packing::width - 1) / Packing::width; }
  };

  /// Gives each batch its rows and each run its place. Returns the number of packed values.
  size_t layOut(std::span<const raster::Tile> tiles, const Batches& batches);
  Float4* mapValues(size_t count);
  void drawBatches(const Batches& batches);
  void readRows(size_t firstRow, size_t end);

  gl::Programs& programs_;
  SurfaceShaders& shaders_;
  std::vector<std::vector<Run>> runsOfTile_;
  std::vector<Share> shares_;
  /// The batches that have fragments, in the order of their rows.
  std::vector<uint32_t> usedBatches_;
  gl::Buffer values_;
  gl::Texture valuesAsTexture_;
  size_t valueRoom_ = 0;
  std::map<std::vector<GLenum>, gl::Target> targets_;
  const gl::Target* target_ = nullptr;
  /// The shaded texels of each output.
  std::vector<std::vector<uint8_t>> results_;
};

}  // namespace headlight
