#include "core/render/realtime/rasterizers/varyings.h"

#include "core/image/color.h"
#include "core/raster/barycentrics.h"

namespace headlight {
namespace {

/// An attribute over one triangle.
class Varying {
 public:
  Varying() = default;
  template <typename Value>
  Varying(const raster::Triangle& triangle, const Value& valueAt)
      : first_(valueAt(triangle.vertices[0])),
        toSecond_(valueAt(triangle.vertices[1]) - first_),
        toThird_(valueAt(triangle.vertices[2]) - first_) {}

  Float4 at(Float4 weights) const { return first_ + changeOver(weights); }
  Float4 changeOver(Float4 weights) const { return toSecond_ * weights[1] + toThird_ * weights[2]; }
  /// Returns the triangle's normal, if the attribute is its position.
  Float4 faceNormal() const { return unit(cross(unit(toSecond_), unit(toThird_))); }

 private:
  Float4 first_;
  Float4 toSecond_;
  Float4 toThird_;
};

struct Varyings {
  /// w has the object's number, which is negative on a back face.
  Varying position;
  Varying normal;
  Varying color;
  Varying tangent;
  Varying uvs;
};

/// Takes one item's vertices to view space.
class VertexStage {
 public:
  VertexStage(const DrawItem& item, const SurfaceVariant& variant)
      : item_(&item),
        isFaceted_(variant.isFaceted),
        isLinear_(variant.isLinear()),
        meshToView_(item.meshToView),
        normalToView_(mat4(normalMatrix(dmat3(item.meshToView)))) {}

  const DrawItem& item() const { return *item_; }

  void setUp(const raster::Triangle& triangle, bool isCounterClockwise, const Packing& packing,
             bool isOrthographic, Varyings& varyings) const {
    const Mesh& mesh = item_->mesh();
    const float handedness = item_->isMirrored ? -1 : 1;
    const bool isStroke = item_->isStroke();
    const bool isFront = isStroke || isCounterClockwise == item_->isMirrored;  // The picture is flipped.
    const auto number = static_cast<float>(item_->draw->objectNumber);
    const Float4 tag = {0, 0, 0, (isFront ? number : -number) - 1};
    const auto positionAt = [&](uint32_t vertex) { return meshToView_.point(mesh.positions[vertex]) + tag; };
    varyings.position = {triangle, positionAt};

    const Float4 face = isFaceted_ ? varyings.position.faceNormal() * handedness : Float4{};
    varyings.normal = {triangle, [&](uint32_t vertex) {
                         if (isFaceted_ || mesh.normals.empty()) return face;
                         const Float4 normal = unit(normalToView_.direction(mesh.normals[vertex]));
                         // A stroke has no back.
                         const bool isTurned =
                             isStroke &&
                             (isOrthographic ? normal[2] <= 0 : dot(normal, positionAt(vertex)) >= 0);
                         return isTurned ? -normal : normal;
                       }};
    if (packing.color)
      varyings.color = {triangle, [&](uint32_t vertex) { return colorOf(mesh.colors[vertex]); }};
    if (packing.tangent) {
      varyings.tangent = {
          triangle, [&](uint32_t vertex) {
            const vec4& tangent = mesh.tangents[vertex];
            return unit(meshToView_.direction(tangent)) + Float4{0, 0, 0, tangent.w * handedness};
          }};
    }
    if (packing.uvSets > 0) varyings.uvs = {triangle, [&](uint32_t vertex) { return uvsOf(mesh, vertex); }};
  }

 private:
  Float4 colorOf(const vec4& color) const {
    return toLanes(isLinear_ ? vec4(srgbToLinear(color), color.a) : color);
  }

  static Float4 uvsOf(const Mesh& mesh, uint32_t vertex) {
    const auto orZero = [&](const std::vector<vec2>& uvs) { return uvs.empty() ? vec2(0) : uvs[vertex]; };
    return toLanes({orZero(mesh.uvs), orZero(mesh.secondUvs)});
  }

  const DrawItem* item_;
  bool isFaceted_;
  bool isLinear_;
  Matrix4 meshToView_;
  Matrix4 normalToView_;
};

/// The corners' weights at a pixel's centre, and their changes as dFdx and dFdy find them: within the pixel's
/// square of four.
struct Gradient {
  Gradient(const raster::Barycentrics& weights, vec2 point, Float4 atPoint, ivec2 pixel) : centre(atPoint) {
    const vec2 toNeighbour(1 - 2 * (pixel & 1));
    byX = (weights.at(point + vec2(toNeighbour.x, 0)) - centre) * toNeighbour.x;
    byY = (weights.at(point + vec2(0, toNeighbour.y)) - centre) * toNeighbour.y;
  }

  Float4 centre;
  Float4 byX;
  Float4 byY;
};

Float4* packGradients(const Varyings& varyings, const Gradient& weights, const Packing& packing,
                      Float4* out) {
  if (packing.slopes) {
    *out++ = varyings.position.changeOver(weights.byX);
    *out++ = varyings.position.changeOver(weights.byY);
  }
  if (packing.uvSets > 0) {
    const Float4 byX = varyings.uvs.changeOver(weights.byX);
    const Float4 byY = varyings.uvs.changeOver(weights.byY);
    *out++ = varyings.uvs.at(weights.centre);
    *out++ = Float4{byX[0], byX[1], byY[0], byY[1]};
    if (packing.uvSets > 1) *out++ = Float4{byX[2], byX[3], byY[2], byY[3]};
  }
  if (packing.barycentrics) {
    for (const Float4 value : {weights.centre, weights.byX, weights.byY}) *out++ = value;
  }
  return out;
}

Float4* packLitPoints(const Varyings& varyings, Float4 weights, const Packing& packing, Float4* out) {
  if (packing.litPoints > 1) *out++ = weights;
  for (int i = 0; i < packing.litPoints; ++i) {
    Float4 place = {};
    place[i] = 1;
    if (packing.litPoints == 1) place = Float4{} + 1.0F / 3;
    *out++ = varyings.position.at(place);
    *out++ = varyings.normal.at(place);
    if (packing.color) *out++ = varyings.color.at(place);
  }
  return out;
}

/// Where a fragment's values are taken, from the origin of its triangle's weights.
struct SamplePoints {
  vec2 centre;
  vec2 centroid;
  /// The pixel is counted from its tile's corner.
  ivec2 pixel;
};

Float4* packFragment(const Varyings& varyings, const raster::Barycentrics& weights,
                     const SamplePoints& points, const Packing& packing, Float4* out) {
  const Float4 centre = weights.at(points.centre);
  const Float4 centroid = weights.at(points.centroid);
  *out++ = varyings.position.at(centre);
  *out++ = varyings.normal.at(centroid);
  if (packing.color) *out++ = varyings.color.at(centroid);
  if (packing.tangent) *out++ = varyings.tangent.at(centroid);
  if (packing.innerPosition) *out++ = varyings.position.at(centroid);
  if (packing.slopes || packing.uvSets > 0 || packing.barycentrics)
    out = packGradients(varyings, {weights, points.centre, centre, points.pixel}, packing, out);
  return packing.litPoints > 0 ? packLitPoints(varyings, centroid, packing, out) : out;
}

void prefetch(const RasterPass& pass, raster::BinnedTriangle late, raster::BinnedTriangle soon) {
  raster::prefetchIndices(pass.items[late.item], late.triangle);
  const Mesh& mesh = pass.calls[soon.item].item->mesh();
  raster::prefetchCorners(pass.items[soon.item], soon.triangle, mesh.positions.data());
  if (!mesh.normals.empty())
    raster::prefetchCorners(pass.items[soon.item], soon.triangle, mesh.normals.data());
}

}  // namespace

void packVaryings(const RasterPass& pass, const raster::Tile& tile,
                  std::span<const raster::Fragment> fragments, const SurfaceVariant& variant,
                  Float4* values) {
  vectorised([&]<int> {
    const Packing packing = variant.packing();
    const std::array<vec2, 16> centroids = raster::centroidsOf(pass.viewport);
    std::optional<VertexStage> stage;
    Varyings varyings;
    Float4* out = values;
    const raster::Fragment* const end = fragments.data() + fragments.size();
    for (const raster::Fragment* fragment = fragments.data(); fragment != end;) {
      if (end - fragment > 48)
        prefetch(pass, tile.triangles[fragment[48].triangle], tile.triangles[fragment[20].triangle]);
      const uint32_t owner = fragment->triangle;
      const raster::BinnedTriangle binned = tile.triangles[owner];
      const DrawItem& item = *pass.calls[binned.item].item;
      if (!stage || &stage->item() != &item) stage.emplace(item, variant);
      const raster::Triangle triangle = raster::assemble(pass.items[binned.item], binned.triangle);
      stage->setUp(triangle, binned.isCounterClockwise, packing, pass.isOrthographic, varyings);
      const ivec2 origin = fragment->position();
      const raster::Barycentrics weights(triangle, tile.corner + origin, pass.viewport);

      for (; fragment != end && fragment->triangle == owner; ++fragment) {
        const vec2 corner(fragment->position() - origin);
        const SamplePoints points{corner + 0.5F, corner + centroids[fragment->samples], fragment->position()};
        out = packFragment(varyings, weights, points, packing, out);
      }
    }
  });
}

}  // namespace headlight
