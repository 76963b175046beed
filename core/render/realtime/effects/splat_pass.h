#pragma once

#include "core/film/film.h"
#include "core/gl/target.h"
#include "core/render/realtime/surface/film_programs.h"
#include "core/render/splats/splat_raster.h"

namespace headlight {

/// Blends the splats over a tile that has no surfaces, without GL.
void laySplatsOver(FilmTile& film, const SplatRaster& splats);

/// Where the splats are at least half opaque, and nearer than what the bound target holds, writes their
/// depth.
void addSplatDepths(const Frame& frame, const View& view, const gl::Target& target);

/// Lays splats among the surfaces, from the back. Each sample has its own depths, but the splats of its
/// pixel's centre.
class SplatPass {
 public:
  /// The splats, the view and the programs must outlive the pass.
  SplatPass(const SplatRaster& splats, const View& view, const FilmPrograms& film)
      : splats_(splats), view_(view), film_(film) {}

  /// The bound target holds the solid surfaces of `window`, with one sample a pixel.
  void begin(const Window& window, const gl::Target& scene);
  /// Draws the remaining splats that lie behind a peel's depths, or all that remain if `peel` is null. It
  /// leaves the scene bound.
  void drawBehind(const gl::Target* peel, const gl::Target& scene);

 private:
  /// Returns a target's depths in view units. Where there is nothing, they are infinite.
  std::vector<float> readDepths(const gl::Target& target) const;
  /// Blends an area's splats for the sample at `inPixel` of each pixel. Returns false if none can show.
  bool blend(size_t area, ivec2 inPixel, const std::vector<float>& near);

  const SplatRaster& splats_;
  const View& view_;
  const FilmPrograms& film_;
  Window window_;
  ivec2 size_{0};
  std::vector<SplatRaster::Area> areas_;
  /// For each area, once it is needed: the tile of all its splats, which most samples see.
  std::vector<std::unique_ptr<SplatTile>> unhidden_;
  /// For each sample, the depth beyond which all is drawn or hidden.
  std::vector<float> far_;
  std::vector<vec4> colors_;
};

}  // namespace headlight
