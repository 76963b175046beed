#include "core/render/transparency.h"

namespace headlight {
namespace {

/// Behind this many layers, further ones are left out.
constexpr size_t mostLayers = 128;

void blend(const gl::Target& source, const gl::Target& destination, GLenum sourceFactor,
           GLenum destinationFactor, gl::Programs& programs) {
  destination.bind();
  programs.use({.vertex = "screen.vert", .fragment = "copy.frag"}).set("source", 0);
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
  for (gl::Target& layer : layers_) layer.require({.size = size, .color = GL_RGBA16, .depth = true});
  gathered_.require({.size = size, .color = GL_RGBA16});
  gathered_.clear(vec4(0));
  glClearDepth(0);  // Nothing is peeled yet.
  layers_[1].clear(vec4(0));
  glClearDepth(1);

  gl::bindTexture(OpaqueDepthUnit, scene.depth());
  for (size_t i = 0; i < mostLayers; ++i) {
    const gl::Target& layer = layers_[i % 2];
    gl::bindTexture(PeeledDepthUnit, layers_[1 - i % 2].depth());
    layer.clear(vec4(0));
    glBeginQuery(GL_ANY_SAMPLES_PASSED, query_.id());
    for (const DrawItem& item : items) painter.paint(item, Coverage::NextLayer);
    glEndQuery(GL_ANY_SAMPLES_PASSED);
    GLuint drewAny = 0;
    glGetQueryObjectuiv(query_.id(), GL_QUERY_RESULT, &drewAny);
    if (drewAny == 0) break;
    blend(layer, gathered_, GL_ONE_MINUS_DST_ALPHA, GL_ONE, programs);
  }
  gl::bindTexture(OpaqueDepthUnit, {});
  gl::bindTexture(PeeledDepthUnit, {});
  blend(gathered_, scene, GL_ONE, GL_ONE_MINUS_SRC_ALPHA, programs);
}

}  // namespace headlight
