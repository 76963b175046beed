#pragma once

#include <functional>

#include "core/render/splats/splat_tile.h"

namespace headlight {

/// All of a frame's splats, projected and sorted by depth for one view. It needs no GL.
class SplatRaster {
 public:
  /// The frame must outlive the raster.
  SplatRaster(const Frame& frame, const View& view);

  /// A SplatTile's place in the picture, and the pixels of it that are asked for.
  struct Area {
    ivec2 corner;
    ivec2 first;
    ivec2 end;

    /// Calls `visit` with each pixel's place in the picture and its index in the tile.
    template <typename Visit>
    void forEachPixel(const Visit& visit) const {
      for (ivec2 at = first; at.y < end.y; ++at.y) {
        for (at.x = first.x; at.x < end.x; ++at.x) visit(at, SplatTile::indexOf(at - corner));
      }
    }
  };

  /// Returns the areas that cover a rectangle of the picture, apart from some that no splat touches.
  std::vector<Area> areasIn(ivec2 corner, ivec2 size) const;
  /// Several threads may draw at once. The slab may be null.
  void draw(const Area& area, const SplatTile::Slab* slab, SplatTile& tile) const;
  /// Draws each tile in a rectangle of the picture, and hands it on, on all cores.
  void drawAll(ivec2 corner, ivec2 size,
               const std::function<void(const Area&, const SplatTile&)>& take) const;

  /// For each pixel, the depth at which it becomes half opaque, or infinity.
  std::vector<float> medianDepths() const;

  // These take a splat's index, as SplatTile::medianAt() gives it.
  float depthOf(int32_t splat) const { return splats_[static_cast<size_t>(splat)].depth; }
  /// Returns the index of the splat's draw in the frame, and the splat's own within that draw.
  std::pair<size_t, size_t> sourceOf(int32_t splat) const;

 private:
  struct Entry {
    uint32_t splat;
    uint16_t firstColumn;
    uint16_t lastColumn;
  };
  struct Band {
    /// The entries are sorted from the front.
    std::vector<Entry> entries;
    int firstColumn = INT32_MAX;
    int lastColumn = -1;
  };

  void sortIntoBands(size_t count);

  ivec2 size_;
  /// Where each draw's splats start.
  std::vector<size_t> starts_;
  std::unique_ptr<ScreenSplat[]> splats_;  // NOLINT(modernize-avoid-c-arrays): a vector would clear it.
  /// There is a band for each row of tiles.
  std::vector<Band> bands_;
};

}  // namespace headlight
