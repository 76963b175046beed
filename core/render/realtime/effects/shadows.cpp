#include "core/render/realtime/effects/shadows.h"

#include "core/base/limits.h"
#include "core/render/realtime/effects/shadow_views.h"
#include "core/render/realtime/effects/splat_pass.h"

namespace headlight {
namespace {

struct PackedShadowView {
  mat4 viewToMap;
  vec4 texel;
};

/// A little finer than the picture, within a budget for all slices together.
int mapSide(ivec2 picture, size_t slices) {
  const auto affordable = static_cast<int>(std::sqrt(64e6 / static_cast<double>(slices)));
  return std::min(
      {std::clamp(largest(picture) * 3 / 2, 1024, 8192), affordable, gl::integer(GL_MAX_TEXTURE_SIZE)});
}

bool isMostlyClearGlass(const DrawItem& item) {
  const Material& material = item.surface().material;
  const float metallic = material.map("metallic") ? 0 : material.number("metallic");
  return item.isGlass() && !material.map("transmission") &&
         material.number("transmission") * (1 - metallic) > 0.5F;
}

}  // namespace

void ShadowPass::draw(const Frame& frame, const View& view, SurfacePainter& painter, LightingExtras& extras) {
  std::vector<Camera> cameras;
  std::vector<std::shared_ptr<const Frame>> castersOfSlice;
  size_t castingLights = 0;
  for (const Light& light : frame.lights) {
    const bool casts = light.castsShadow && ++castingLights <= limits::shadowLights;
    const auto casters = std::make_shared<Frame>();
    Casters found = casts ? castersFor(light, frame.draws) : Casters();
    casters->draws = std::move(found.drawn);
    const std::vector<Camera> own = shadowCameras(light, found.fitted);
    castersOfSlice.insert(castersOfSlice.end(), own.size(), casters);
    extras.shadowSlices.emplace_back(own.empty() ? -1 : static_cast<int>(cameras.size()),
                                     own.size() == 6 ? 1 : 0);
    cameras.insert(cameras.end(), own.begin(), own.end());
  }
  extras.shadowSliceCount = cameras.size();
  if (cameras.empty()) return extras.shadowSlices.clear();

  const int side = mapSide(frame.settings.size, cameras.size());
  for (Camera& camera : cameras) camera.lens = camera.lens.resized(dvec2(side));
  if (cache_.isStale(frame.draws, cameras)) drawSlices(castersOfSlice, cameras, side, painter);

  std::vector<PackedShadowView> packed;
  for (const Camera& camera : cameras) {
    const View from(camera);
    const dmat4 viewToMap = translation(dvec3(0.5)) * scaling(dvec3(0.5)) *
                            from.viewToClip({dvec2(0), dvec2(side)}) * from.worldToView() *
                            view.viewToWorld();
    const double texelAtUnitW = from.worldUnitsPerViewUnit() / from.lens().focalLength.y;
    packed.push_back({viewToMap, {texelAtUnitW / view.worldUnitsPerViewUnit(), 1.0 / side, 0, 0}});
  }
  views_ = gl::makeBuffer<PackedShadowView>(GL_UNIFORM_BUFFER, packed);
  glBindBufferBase(GL_UNIFORM_BUFFER, ShadowsBlock, views_.id());
  gl::bindTexture(ShadowUnit, maps_.depth(), 0, GL_TEXTURE_2D_ARRAY);
}

void ShadowPass::drawSlices(const std::vector<std::shared_ptr<const Frame>>& casters,
                            const std::vector<Camera>& cameras, int side, SurfacePainter& painter) {
  // The filter reaches 1.5 texels, over which a slanted surface must not rise above itself. What was left out
  // of the fit may be nearer than the near plane.
  constexpr DepthOptions depth{.offset = {1.5F, 4}, .isClamped = true};
  const auto slices = static_cast<int>(cameras.size());
  maps_.require({.size = ivec2(side), .depthSlices = slices});
  gl::bindTexture(ShadowUnit, maps_.depth(), 0, GL_TEXTURE_2D_ARRAY);
  gl::filterLinearly(GL_TEXTURE_2D_ARRAY);
  glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
  gl::bindTexture(ShadowUnit, {}, 0, GL_TEXTURE_2D_ARRAY);
  for (int slice = 0; slice < slices; ++slice) {
    maps_.selectDepthSlice(slice);
    glClear(GL_DEPTH_BUFFER_BIT);
    const View from(cameras[static_cast<size_t>(slice)]);
    const Frame& frame = *casters[static_cast<size_t>(slice)];
    painter.begin(frame, from, Output::Depth);
    painter.setWindow({dvec2(0), dvec2(side)});
    DrawList list = makeDrawList(frame, from, Sides::Both);
    std::erase_if(list.translucent, isMostlyClearGlass);
    painter.paintSolid(list, maps_, depth);
    addSplatDepths(frame, from, maps_);
  }
}

void ShadowPass::setUniforms(const gl::Program& program, const Frame& frame) {
  program.bindBlock("Shadows", ShadowsBlock);
  program.set("shadowMaps", ShadowUnit);
  program.set("viewToWorld", mat3(frame.camera.toWorld));
}

}  // namespace headlight
