#pragma once

#include "core/film/film.h"
#include "core/render/realtime/effects/shape_pass.h"
#include "core/render/splats/splat_raster.h"

namespace headlight {

/// How much of each pixel the lines along silhouettes and creases cover.
class Outline {
 public:
  /// The splats may be null. They get no lines, but hide those behind them.
  Outline(const Frame& frame, const View& view, const DrawList& list, SurfacePainter& painter,
          ShapePass& geometry, const SplatRaster* splats);

  void layOver(FilmTile& film) const;

 private:
  /// Inks the edge between two samples, unless splats hide it.
  void addDot(vec2 centre, const ShapeSample& a, const ShapeSample& b);

  ivec2 size_;
  float radius_;
  bool isSmooth_;
  std::vector<uint8_t> coverage_;
  std::vector<float> splatDepths_;
};

}  // namespace headlight
