#include "core/render/realtime/rasterizers/surface_painter.h"

#include "core/render/realtime/rasterizers/gl_rasterizer.h"

namespace headlight {

void SurfacePainter::addCall(const DrawItem& item, Coverage coverage, std::vector<DrawCall>& calls) const {
  const Output output = shaders_.output();
  if (item.isStroke() && output != Output::Color && output != Output::Aovs) return;
  // The depth offset between two decal ranks is well over the rounding of corners and depths.
  const auto rank = static_cast<float>(output != Output::Depth ? item.decalRank : 0);
  const double width = item.isStroke() ? item.strokeWidth(shaders_.frame()) : 0;
  calls.push_back({&item, coverage, {-rank / 32, -rank * 64}, width / window().size});
}

std::vector<DrawCall> SurfacePainter::solidCalls(const DrawList& list) const {
  std::vector<DrawCall> calls;
  const auto addWhole = [&](const DrawItem& item) {
    addCall(item, hasAlpha(item.surface().material, item.mesh()) ? Coverage::CutOut : Coverage::Whole, calls);
  };
  for (const DrawItem& item : list.opaque) addWhole(item);
  for (const DrawItem& item : list.translucent) {
    if (shaders_.output() != Output::Color && shaders_.output() != Output::GBuffer) {
      addWhole(item);
    } else if (!item.isGlass() && item.surface().material.number("opacity") > 0.99F) {
      addCall(item, Coverage::SolidParts, calls);
    }
  }
  return calls;
}

void SurfacePainter::paintSolid(const DrawList& list, const gl::Target& target, DepthOptions depth) {
  std::vector<DrawCall> calls = solidCalls(list);
  if (shaders_.output() == Output::Depth) {
    for (DrawCall& call : calls) call.depthOffset = depth.offset;
  }
  if (usesCpu_) {
    const Output output = shaders_.output();
    const bool writesDepth = output == Output::Depth || output == Output::Color || !list.translucent.empty();
    return cpu_.draw(calls, {target.spec().size, 1, depth.isClamped}, target, writesDepth);
  }
  gl::setEnabled(GL_DEPTH_CLAMP, depth.isClamped);
  drawWithGl(calls, shaders_, resources_);
  glDisable(GL_DEPTH_CLAMP);
}

void SurfacePainter::paintSolid(const DrawList& list, const raster::Viewport& viewport,
                                const raster::Canvas& canvas, const raster::Overlay* overlay) {
  cpu_.draw(solidCalls(list), viewport, canvas, overlay);
}

void SurfacePainter::paintTranslucent(const DrawList& list, Coverage coverage) {
  std::vector<DrawCall> calls;
  for (const DrawItem& item : list.translucent) addCall(item, coverage, calls);
  drawWithGl(calls, shaders_, resources_);
}

}  // namespace headlight
