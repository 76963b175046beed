#include "core/render/splats/splat_aovs.h"

#include "core/base/parallel.h"
#include "core/mesh/gaussians.h"

namespace headlight {
namespace {

/// A splat is thinnest across its two longest axes.
dvec3 thinnestDirection(const dmat3& axes) {
  dvec3 best(0);
  for (int i = 0; i < 3; ++i) {
    const dvec3 across = glm::cross(axes[i], axes[(i + 1) % 3]);
    if (glm::dot(across, across) > glm::dot(best, best)) best = across;
  }
  return best == dvec3(0) ? dvec3(0, 0, 1) : glm::normalize(best);
}

SplatPoint splatPointAt(ivec2 pixel, int32_t median, const vec4& sum, const SplatRaster& splats,
                        const Frame& frame, const View& view) {
  const auto [drawIndex, index] = splats.sourceOf(median);
  const Draw& draw = frame.draws[drawIndex];
  const Lens& lens = view.lens();
  const double depth = splats.depthOf(median);
  const dvec3 position(lens.planePointAt(dvec2(pixel) + 0.5) * lens.spreadAt(depth), -depth);
  const dvec3 normal = thinnestDirection(dmat3(view.worldToView()) * dmat3(draw.toWorld) *
                                         dmat3(draw.mesh->gaussians->splats[index].axes));
  const bool facesAway = lens.isOrthographic ? normal.z < 0 : glm::dot(normal, position) > 0;
  return {position, facesAway ? -normal : normal, vec3(sum) / sum.a, static_cast<float>(drawIndex + 1)};
}

}  // namespace

void addSplatsToAovs(std::vector<AovImage>& images, ivec2 corner, const SplatRaster& splats,
                     const Frame& frame, const View& view) {
  const AovImage& depths = *std::find_if(
      images.begin(), images.end(), [](const AovImage& image) { return image.aov == aovNamed("depth"); });
  const std::vector<SplatRaster::Area> areas = splats.areasIn(corner, depths.size);
  parallelFor(areas.size(), [&](size_t i) {
    SplatTile::Slab slab{};
    areas[i].forEachPixel([&](ivec2 at, size_t inTile) {
      const float surface = depths.numbers[indexIn(depths.size, at - corner)];
      slab.near[inTile] = -INFINITY;
      slab.far[inTile] = surface == depths.aov->nothing ? INFINITY : surface;
    });
    SplatTile tile;
    splats.draw(areas[i], &slab, tile);
    areas[i].forEachPixel([&](ivec2 at, size_t inTile) {
      if (tile.medianAt(inTile) < 0) return;
      const SplatPoint point =
          splatPointAt(at, tile.medianAt(inTile), tile.colorAt(inTile), splats, frame, view);
      for (AovImage& image : images) image.set(indexIn(image.size, at - corner), image.aov->ofSplat(point));
    });
  });
}

}  // namespace headlight
