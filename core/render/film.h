#pragma once

#include <functional>

#include "core/gl/program.h"
#include "core/gl/target.h"
#include "core/render/sampling.h"
#include "core/render/view.h"

namespace headlight {

/// Owns a picture's samples: it has them drawn a tile at a time, adds them up, and resolves them to pixels.
///
/// A linear Film holds light, its background too, and the exposure, the tone map and the encoding come last.
/// Any other holds colours as they will be stored, so shaders take those steps first. See film/film.glsl.
class Film {
 public:
  /// Draws one of a tile's passes (see Sampling) into the bound target, which holds the background.
  using DrawPass = std::function<void(const Window& tile, size_t pass, const gl::Target& target)>;

  explicit Film(gl::Programs& programs) : programs_(programs) {}

  /// For the programs that draw on it.
  static std::string defines(const Settings& settings);
  static void setUniforms(const gl::Program& program, const Settings& settings);

  Image expose(const Settings& settings, const Sampling& sampling, const DrawPass& draw);

 private:
  /// A tile's premultiplied samples, summed with more precision than the picture has, so that dividing by a
  /// small alpha leaves no fringe.
  template <typename Sample, typename Sum>
  struct Sums {
    std::vector<Sample> drawn;
    std::vector<Sum> sums;

    void clear(ivec2 size) { sums.assign(static_cast<size_t>(size.x) * static_cast<size_t>(size.y), Sum(0)); }
    /// Reads the bound target, which has the tile at `scale` times its size.
    void add(ivec2 size, int scale, GLenum type);
  };

  void storeColors(Image& picture, ivec2 corner, ivec2 size, int count) const;
  /// Leaves the tile's pixels bound for reading.
  void developLight(const Settings& settings, ivec2 size, int count);

  gl::Programs& programs_;
  gl::Target samples_;
  gl::Target resolved_;
  gl::Target developed_;
  Sums<glm::u16vec4, glm::uvec4> colors_;
  Sums<vec4, vec4> light_;
};

}  // namespace headlight
