#include "core/render/realtime/effects/splat_pass.h"

#include <atomic>

#include "core/base/parallel.h"

namespace headlight {

void laySplatsOver(FilmTile& film, const SplatRaster& splats) {
  splats.drawAll(film.area().corner, film.area().size,
                 [&](const SplatRaster::Area& area, const SplatTile& tile) {
                   area.forEachPixel([&](ivec2 at, size_t inTile) {
                     if (const vec4 color = tile.colorAt(inTile); color.a > 0) film.layOver(at, color);
                   });
                 });
}

void addSplatDepths(const Frame& frame, const View& view, const gl::Target& target) {
  if (!frame.hasSplats()) return;
  const ivec2 size = target.spec().size;
  std::vector<float> depths = target.readDepth();
  const std::vector<float> own = SplatRaster(frame, view).medianDepths();
  for (size_t i = 0; i < own.size(); ++i) {
    if (own[i] != INFINITY) depths[i] = std::min(depths[i], view.windowDepthOf(own[i]));
  }
  target.writeDepth({ivec2(0), size, size.x}, depths.data());
}

std::vector<float> SplatPass::readDepths(const gl::Target& target) const {
  target.bind();
  std::vector<float> depths = target.readDepth();
  for (float& depth : depths) depth = depth <= 0 ? -INFINITY : depth >= 1 ? INFINITY : view_.depthAt(depth);
  return depths;
}

void SplatPass::begin(const Window& window, const gl::Target& scene) {
  if (areas_.empty() || window.corner != window_.corner) {
    areas_ = splats_.areasIn(window.corner, window.size);
    unhidden_.clear();
    unhidden_.resize(areas_.size());
  }
  window_ = window;
  size_ = scene.spec().size;
  far_ = readDepths(scene);
}

bool SplatPass::blend(size_t area, ivec2 inPixel, const std::vector<float>& near) {
  const int scale = size_.x / static_cast<int>(window_.size.x);
  const auto sampleAt = [&](ivec2 at) {
    return indexIn(size_, (at - ivec2(window_.corner)) * scale + inPixel);
  };
  SplatTile::Slab slab{};
  bool isWhole = true;
  bool isEmpty = true;
  areas_[area].forEachPixel([&](ivec2 at, size_t inTile) {
    const float from = slab.near[inTile] = near[sampleAt(at)];
    const float to = slab.far[inTile] = far_[sampleAt(at)];
    isWhole = isWhole && from == -INFINITY && to == INFINITY;
    isEmpty = isEmpty && from >= to;
  });
  if (isEmpty) return false;
  std::unique_ptr<SplatTile> partial;
  std::unique_ptr<SplatTile>& tile = isWhole ? unhidden_[area] : partial;
  if (!tile) {
    tile = std::make_unique_for_overwrite<SplatTile>();
    splats_.draw(areas_[area], isWhole ? nullptr : &slab, *tile);
  }
  areas_[area].forEachPixel([&](ivec2 at, size_t inTile) { colors_[sampleAt(at)] = tile->colorAt(inTile); });
  return true;
}

void SplatPass::drawBehind(const gl::Target* peel, const gl::Target& scene) {
  std::vector<float> near = peel != nullptr ? readDepths(*peel) : std::vector(far_.size(), -INFINITY);
  scene.bind();
  colors_.assign(far_.size(), vec4(0));
  const int scale = size_.x / static_cast<int>(window_.size.x);
  std::atomic<bool> showsAny = false;
  parallelFor(areas_.size(), [&](size_t area) {
    for (int i = 0; i < scale * scale; ++i) {
      if (blend(area, {i % scale, i / scale}, near)) showsAny = true;
    }
  });
  for (size_t i = 0; i < far_.size(); ++i) far_[i] = std::min(far_[i], near[i]);
  if (!showsAny) return;

  const gl::Texture texture = gl::makeLinearTexture(GL_RGBA32F, size_, GL_RGBA, colors_.data());
  film_.useOnScreen("effects/splats.frag").set("colors", 0);
  glEnable(GL_BLEND);
  glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
  film_.programs().fillViewport();
  glDisable(GL_BLEND);
}

}  // namespace headlight
