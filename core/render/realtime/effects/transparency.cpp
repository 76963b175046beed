#include "core/render/realtime/effects/transparency.h"

namespace headlight {
namespace {

/// All that lies in front of this many peels is drawn as one more.
constexpr size_t mostPeels = 128;

void clearToNearPlane(const gl::Target& depth) {
  glClearDepth(0);
  depth.clear(vec4(0));
  glClearDepth(1);
}

}  // namespace

void TransparencyPass::draw(const gl::Target& scene, const DrawList& list, SurfacePainter& painter,
                            SplatPass* splats) {
  const gl::TargetSpec depthOnly{.size = scene.spec().size, .depth = true};
  for (gl::Target& depth : depths_) depth.require(depthOnly);
  opaqueDepth_.require(depthOnly);
  scene.copyDepthInto(opaqueDepth_);
  gl::bindTexture(OpaqueDepthUnit, opaqueDepth_.depth());
  depths_[1].clear(vec4(0));  // Nothing is peeled yet.

  const bool hasGlass = list.hasGlass();
  for (size_t i = 0; i <= mostPeels; ++i) {
    const gl::Target& depth = depths_[i % 2];
    gl::bindTexture(PreviousPeelUnit, depths_[1 - i % 2].depth());
    clearToNearPlane(depth);
    if (i < mostPeels && !peel(list, painter)) break;

    if (splats != nullptr) splats->drawBehind(&depth, scene);
    scene.bind();
    if (hasGlass) keepBackdrop(scene.spec());
    // Within a peel, a later surface lies over an earlier one.
    gl::bindTexture(PeelDepthUnit, depth.depth());
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    glDepthFunc(GL_ALWAYS);
    glDepthMask(GL_FALSE);
    painter.paintTranslucent(list, Coverage::PeelColor);
    glDepthMask(GL_TRUE);
    glDepthFunc(GL_LESS);
    glDisable(GL_BLEND);
    gl::bindTexture(PeelDepthUnit, {});
  }
  gl::bindTexture(OpaqueDepthUnit, {});
  gl::bindTexture(PreviousPeelUnit, {});
  scene.bind();
}

bool TransparencyPass::peel(const DrawList& list, SurfacePainter& painter) const {
  glDepthFunc(GL_GREATER);
  glBeginQuery(GL_ANY_SAMPLES_PASSED, query_.id());
  painter.paintTranslucent(list, Coverage::PeelDepth);
  glEndQuery(GL_ANY_SAMPLES_PASSED);
  glDepthFunc(GL_LESS);
  GLuint drewAny = 0;
  glGetQueryObjectuiv(query_.id(), GL_QUERY_RESULT, &drewAny);
  return drewAny != 0;
}

void TransparencyPass::keepBackdrop(const gl::TargetSpec& scene) {
  const bool isResized = std::exchange(backdropSize_, scene.size) != scene.size;
  for (GLenum i = 0; i < backdrop_.size(); ++i) {
    if (isResized) {
      backdrop_[i] = gl::makeLinearTexture(static_cast<GLint>(scene.colors[i]), scene.size, GL_RGBA, nullptr);
      glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    }
    gl::bindTexture(BackdropColorsUnit + static_cast<int>(i), backdrop_[i]);
    glReadBuffer(GL_COLOR_ATTACHMENT0 + i);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, scene.size.x, scene.size.y);
    glGenerateMipmap(GL_TEXTURE_2D);
  }
  glReadBuffer(GL_COLOR_ATTACHMENT0);
}

}  // namespace headlight
