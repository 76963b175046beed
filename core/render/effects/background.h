#pragma once

#include "core/render/film.h"

namespace headlight {

/// Fills the target with a window of Settings::backgroundImage.
class BackgroundPass {
 public:
  void draw(const Settings& settings, const Window& window, ivec2 targetSize, const Film& film);

 private:
  std::shared_ptr<const Image> uploaded_;
  gl::Texture texture_;
};

}  // namespace headlight
