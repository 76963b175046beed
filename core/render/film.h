#pragma once

#include <functional>
#include <glm/ext/vector_uint4_sized.hpp>

#include "core/gl/program.h"
#include "core/gl/target.h"
#include "core/raster/resolve.h"
#include "core/render/sampling.h"
#include "core/render/view.h"

namespace headlight {

/// Owns a picture's samples: it has them drawn a tile at a time, adds them up, and resolves them to pixels.
///
/// A sample is tone-mapped when the last surface has been laid over it, and before it is averaged with the
/// pixel's others, so that a bright edge stays smooth. Where pbr surfaces blend or refract, the Film is
/// linear: it holds light until then. With nothing to blend, each shader takes that step itself, which gives
/// the same picture sooner. See film/film.glsl.
class Film {
 public:
  /// Draws one of a tile's passes (see Sampling) into the bound target, which holds the background.
  using DrawPass = std::function<void(const Window& tile, size_t pass, const gl::Target& target)>;
  /// Draws all of a tile into a canvas that holds the background's colour.
  using PaintTile = std::function<void(const Window& tile, const raster::Viewport&, const raster::Canvas&)>;
  using DrawFlat = std::function<void(const gl::Target& target)>;

  explicit Film(gl::Programs& programs) : programs_(programs) {}

  /// Starts a picture. The settings must live until it is exposed.
  void load(const Settings& settings, bool isLinear);
  Image expose(const Sampling& sampling, const DrawPass& draw);
  /// The same for Headlight's own rasteriser, where nothing blends.
  Image exposeInMemory(const Sampling& sampling, const PaintTile& paint);
  // Meanwhile, these have GL draw what has one colour in each pixel: into the canvas, or into a clear one
  // like it.
  void drawBackground(const raster::Canvas& canvas, const DrawFlat& draw);
  raster::Canvas drawOverlay(const raster::Canvas& like, const DrawFlat& draw);

  // These are for the programs that draw on it.
  gl::Programs& programs() const { return programs_; }
  const std::string& defines() const { return defines_; }
  void setUniforms(const gl::Program& program) const;
  const gl::Program& useOnScreen(const std::string& fragment) const;

 private:
  /// For Settings::keepsLight. The Film is linear, and has one sample in each of its pixels.
  Image exposeLight(const Sampling& sampling, const DrawPass& draw);
  void addLight(Image& picture, ivec2 corner, ivec2 drawnSize, const Sampling& sampling) const;
  vec4 background() const;
  void clear() const;
  void drawFlat(const raster::Canvas& canvas, const vec4& under, const DrawFlat& draw);
  /// Leaves a linear Film's samples bound, as they will be stored.
  void develop();
  /// From drawn_, which has a tile of `size` at `scale` times that.
  void addSamples(ivec2 size, int scale);
  void storeMeans(Image& picture, ivec2 corner, ivec2 size, int count) const;

  gl::Programs& programs_;
  const Settings* settings_ = nullptr;
  bool isLinear_ = false;
  std::string defines_;
  gl::Target samples_;
  gl::Target resolved_;
  ivec2 viewportSize_{0};
  std::vector<uint8_t> overlay_;
  std::vector<glm::u16vec4> drawn_;
  /// A tile's premultiplied samples, summed with more precision than the picture has, so that dividing by a
  /// small alpha leaves no fringe.
  std::vector<glm::uvec4> sums_;
};

}  // namespace headlight
