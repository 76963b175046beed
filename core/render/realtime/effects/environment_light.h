#pragma once

#include "core/render/realtime/surface/film_programs.h"
#include "core/render/view.h"

namespace headlight {

/// A frame's environment in the driver's memory.
class EnvironmentLight {
 public:
  /// Uploads the frame's environment unless it is there already, and binds it. Without one it does nothing.
  void prepare(const Frame& frame);
  void setUniforms(const gl::Program& program, const Frame& frame) const;

  /// Fills the bound target, which shows `window` and has `size` pixels.
  void drawBackdrop(const Frame& frame, const Window& window, ivec2 size, const FilmPrograms& film);

 private:
  std::shared_ptr<const Environment> uploaded_;
  gl::Texture levels_;
  gl::Texture irradiance_;
  gl::Texture reflectance_;
  bool knowsSheen_ = false;
  gl::Texture panorama_;
};

}  // namespace headlight
