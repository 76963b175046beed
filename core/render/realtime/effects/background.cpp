#include "core/render/realtime/effects/background.h"

namespace headlight {

void BackgroundPass::draw(const Settings& settings, const Window& window, ivec2 targetSize,
                          const FilmPrograms& film) {
  if (settings.backgroundImage != uploaded_) {
    uploaded_ = settings.backgroundImage;
    texture_ = gl::makeLinearTexture(GL_RGBA8, uploaded_->size(), GL_RGBA, nullptr);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, uploaded_->width, uploaded_->height, GL_RGBA, GL_UNSIGNED_BYTE,
                    uploaded_->bytes());
  }
  const gl::Program& program = film.useOnScreen("effects/background.frag");
  program.set("fragCoordToPixel", vec3(window.corner, window.size.x / targetSize.x));
  program.set("pictureSize", vec2(settings.size));
  program.set("image", 0);
  gl::bindTexture(0, texture_);
  film.programs().fillViewport();
}

}  // namespace headlight
