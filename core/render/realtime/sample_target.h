#pragma once

#include <glm/ext/vector_uint2_sized.hpp>

#include "core/film/film.h"
#include "core/film/sampling.h"
#include "core/gl/target.h"
#include "core/raster/resolve.h"

namespace headlight {

/// The tiles of a picture that is drawn at `scale` times its size, within the driver's limit.
std::vector<Tile> drawableTiles(ivec2 picture, int scale = 1, int mostSide = usualTileSide);

/// The framebuffer that GL draws a tile's samples into, and the ways to get them out.
class SampleTarget {
 public:
  /// Returns the target, bound and full of background. `format` is that of developed samples; null is light.
  const gl::Target& begin(ivec2 size, std::optional<GLenum> format, int multisamples, const vec4& background);

  /// Begins a target with no depths, for developed samples that lie in one plane.
  void beginFlat(ivec2 size, GLenum format, const vec4& background);

  /// Copies developed samples, with each pixel's multisamples averaged.
  void read(const raster::Canvas& canvas);
  void readLight(FilmTile& film, int scale);

 private:
  gl::Target samples_;
  gl::Target resolved_;
  std::vector<glm::u16vec4> colors_;
  std::vector<glm::u16vec2> shares_;
};

}  // namespace headlight
