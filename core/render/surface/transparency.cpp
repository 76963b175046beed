#include "core/render/surface/transparency.h"

namespace headlight {
namespace {

/// Behind this many layers, further ones are left out.
constexpr size_t mostLayers = 128;

void blend(const gl::Target& source, const gl::Target& destination, GLenum sourceFactor,
           GLenum destinationFactor, gl::Programs& programs) {
  destination.bind();
  programs.useOnScreen("common/copy.frag").set("source", 0);
  gl::bindTexture(0, source.color());
  glEnable(GL_BLEND);
  glBlendFunc(sourceFactor, destinationFactor);
  programs.fillViewport();
  glDisable(GL_BLEND);
  gl::bindTexture(0, {});
}

}  // namespace

void TransparencyPass::draw(const gl::Target& scene, const std::vector<DrawItem>& items,
                            SurfacePainter& painter, gl::Programs& programs) {
  const ivec2 size = scene.spec().size;
  for (gl::Target& depth : depths_) depth.require({.size = size, .depth = true});
  const GLenum format = scene.spec().colors[0] == GL_RGBA16F ? GL_RGBA16F : GL_RGBA16;
  layer_.require({.size = size, .colors = {format}});
  gathered_.require({.size = size, .colors = {format}});
  gathered_.clear(vec4(0));
  glClearDepth(0);  // Nothing is peeled yet.
  depths_[1].clear(vec4(0));
  glClearDepth(1);

  gl::bindTexture(OpaqueDepthUnit, scene.depth());
  for (size_t i = 0; i < mostLayers; ++i) {
    const gl::Target& depth = depths_[i % 2];
    gl::bindTexture(PeeledDepthUnit, depths_[1 - i % 2].depth());
    depth.clear(vec4(0));
    glBeginQuery(GL_ANY_SAMPLES_PASSED, query_.id());
    for (const DrawItem& item : items) painter.paint(item, Coverage::LayerDepth);
    glEndQuery(GL_ANY_SAMPLES_PASSED);
    GLuint drewAny = 0;
    glGetQueryObjectuiv(query_.id(), GL_QUERY_RESULT, &drewAny);
    if (drewAny == 0) break;

    // Within a layer, a later surface lies over an earlier one.
    layer_.clear(vec4(0));
    gl::bindTexture(LayerDepthUnit, depth.depth());
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    for (const DrawItem& item : items) painter.paint(item, Coverage::LayerColor);
    gl::bindTexture(LayerDepthUnit, {});
    blend(layer_, gathered_, GL_ONE_MINUS_DST_ALPHA, GL_ONE, programs);
  }
  gl::bindTexture(OpaqueDepthUnit, {});
  gl::bindTexture(PeeledDepthUnit, {});
  blend(gathered_, scene, GL_ONE, GL_ONE_MINUS_SRC_ALPHA, programs);
}

}  // namespace headlight
