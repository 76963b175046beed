#include "core/render/realtime/rasterizers/gl_rasterizer.h"

namespace headlight {
namespace {

void setRasterState(const DrawCall& call) {
  const DrawItem& item = *call.item;
  glFrontFace(item.isMirrored ? GL_CCW : GL_CW);  // View::viewToClip flips the picture.
  gl::setEnabled(GL_CULL_FACE, item.culling != Culling::None && !item.isStroke());
  glCullFace(item.culling == Culling::Fronts ? GL_FRONT : GL_BACK);
  gl::setEnabled(GL_POLYGON_OFFSET_FILL, call.depthOffset.units != 0);
  glPolygonOffset(call.depthOffset.factor, call.depthOffset.units);
}

void setPlacement(const gl::Program& program, const DrawCall& call) {
  const DrawItem& item = *call.item;
  program.set("meshToView", mat4(item.meshToView));
  program.set("normalToView", mat3(normalMatrix(dmat3(item.meshToView))));
  program.set("handedness", item.isMirrored ? -1.0F : 1.0F);
  program.set("objectNumber", static_cast<float>(item.draw->objectNumber));
  if (item.isStroke()) program.set("strokeRadius", call.strokeRadius);
}

}  // namespace

void drawWithGl(std::span<const DrawCall> calls, SurfaceShaders& shaders, Resources& resources) {
  glEnable(GL_DEPTH_TEST);
  const DrawCall* previous = nullptr;
  const gl::Program* program = nullptr;
  for (const DrawCall& call : calls) {
    const DrawItem& item = *call.item;
    if (previous == nullptr || call.coverage != previous->coverage || !item.shadesLike(*previous->item))
      program = &shaders.use(shaders.shadingOf(item, call.coverage, Source::Rasterized));
    previous = &call;
    setPlacement(*program, call);
    setRasterState(call);
    resources.mesh(item.draw->mesh).draw(item.mesh(), item.primitiveIndex);
  }
  glDisable(GL_POLYGON_OFFSET_FILL);
}

}  // namespace headlight
