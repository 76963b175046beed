#include "core/render/realtime/effects/occlusion.h"

#include "core/render/realtime/effects/screen_map.h"
#include "core/render/realtime/surface/defines.h"

namespace headlight {

void OcclusionPass::draw(const Frame& frame, const View& view, const DrawList& list, SurfacePainter& painter,
                         gl::Programs& programs) {
  constexpr double largestSide = 2048;
  const dvec2 picture(frame.settings.size);
  const ScreenMap map(picture, std::max(1.0, largest(picture) / largestSide));
  const auto& [reduction, size, window] = map;
  gl::bindTexture(OcclusionUnit, {});
  painter.begin(frame, view, Output::Shape);
  const gl::Target& geometry = geometry_.draw(list, window, size, painter);

  for (gl::Target* target : {&unsmoothed_, &smoothed_}) {
    const bool smooths = target == &smoothed_;
    target->require({.size = size, .colors = {GL_RG32F}});
    target->bind();
    const gl::Program& program =
        programs.useOnScreen("effects/occlusion.frag",
                             define("ORTHOGRAPHIC", view.lens().isOrthographic) + define("SMOOTHS", smooths));
    program.set("geometry", 0);
    program.set("unsmoothed", 1);
    program.set("pixelSize", vec2(map.texelSize(view)));
    program.set("principalPoint", vec2((view.lens().principalPoint - window.corner) / reduction));
    program.set("reach", 0.11F * static_cast<float>(std::min(size.x, size.y)));
    gl::bindTexture(0, geometry.color());
    gl::bindTexture(1, smooths ? unsmoothed_.color() : geometry.color());
    programs.fillViewport();
  }
  gl::bindTexture(OcclusionUnit, smoothed_.color());
  viewToMap_ = map.fromView(view);
}

void OcclusionPass::setUniforms(const gl::Program& program) const {
  program.set("occlusionMap", OcclusionUnit);
  program.set("viewToOcclusion", viewToMap_);
}

}  // namespace headlight
