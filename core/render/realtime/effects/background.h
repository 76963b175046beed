#pragma once

#include "core/render/realtime/surface/film_programs.h"
#include "core/render/view.h"

namespace headlight {

/// Fills the target with a window of Settings::backgroundImage.
class BackgroundPass {
 public:
  void draw(const Settings& settings, const Window& window, ivec2 targetSize, const FilmPrograms& film);

 private:
  std::shared_ptr<const Image> uploaded_;
  gl::Texture texture_;
};

}  // namespace headlight
