#include "core/render/realtime/surface/draw_list.h"

namespace headlight {
namespace {

/// The inside of a watertight, opaque mesh cannot be seen, provided that the camera is outside it and the
/// near plane does not cut it open.
Culling hiddenSide(const Draw& draw, const dmat4& meshToView, const View& view, Sides sides) {
  const Mesh& mesh = *draw.mesh;
  if (mesh.enclosure == Enclosure::Open) return Culling::None;
  for (const Primitive& primitive : mesh.primitives) {
    const auto& [material, shading, shader, lobes] = draw.surfaceOf(primitive);
    // The far side of solid glass is part of its thickness.
    const bool isThinGlass = lobes.has(Lobe::Transmission) && !lobes.has(Lobe::Volume);
    const bool hasHoles = hasAlpha(material, mesh) || (shader && shader->discards) || isThinGlass;
    if (hasHoles || (material.frontOnly && sides != Sides::Both)) return Culling::None;
  }
  const double nearest = -mesh.bounds.transformed(meshToView).max.z * view.worldUnitsPerViewUnit();
  if (nearest <= view.camera().near) return Culling::None;
  return mesh.enclosure == Enclosure::FrontsOutside ? Culling::Backs : Culling::Fronts;
}

}  // namespace

const ShadingModel* DrawItem::model() const {
  const ShadingModel* wanted = surface().shading;
  if (!isStroke() || surface().shader) return wanted;
  const std::vector<vec3>& normals = mesh().normals;
  if (normals.empty() || normals[primitive().indices[0]] == vec3(0)) return shadingModel("unlit");
  return wanted->isFaceted || wanted->rate != ShadingModel::Rate::PerPixel ? shadingModel("phong") : wanted;
}

bool DrawItem::shadesLike(const DrawItem& other) const {
  if (&primitive() == &other.primitive() && &surface() == &other.surface() && !surface().lobes.transmit())
    return true;
  const auto traitsOf = [](const DrawItem& item) {
    const Mesh& mesh = item.mesh();
    return std::tuple(item.primitive().topology, item.model(), mesh.colors.empty(), mesh.tangents.empty(),
                      mesh.secondUvs.empty());
  };
  // The way of light through a surface is measured in its mesh's own space.
  if (surface().lobes.transmit() && draw != other.draw) return false;
  return traitsOf(*this) == traitsOf(other) &&
         (&surface() == &other.surface() || surface() == other.surface());
}

double DrawItem::strokeWidth(const Frame& frame) const {
  const double side = frame.finalShortSide();
  if (primitive().topology == Topology::Lines) return std::max(1.5, side / 400) * frame.oversampling;
  const double spacing = side / std::sqrt(static_cast<double>(mesh().positions.size()));
  return std::max(2.0, std::clamp(spacing * 0.6, side / 600, side / 80)) * frame.oversampling;
}

DrawList makeDrawList(const Frame& frame, const View& view, Sides sides) {
  DrawList list;
  list.opaque.reserve(frame.draws.size());
  for (const Draw& draw : frame.draws) {
    const dmat4 meshToView = view.worldToView() * draw.toWorld;
    const bool isMirrored = glm::determinant(dmat3(meshToView)) < 0;
    const Culling hidden = hiddenSide(draw, meshToView, view, sides);
    for (size_t i = 0; i < draw.mesh->primitives.size(); ++i) {
      const Primitive& primitive = draw.mesh->primitives[i];
      const Material& material = draw.surfaceOf(primitive).material;
      const DecalRank decal = draw.decalRanks ? (*draw.decalRanks)[i] : DecalRank();
      DrawItem item{
          &draw,
          i,
          meshToView,
          isMirrored,
          (material.frontOnly && sides != Sides::Both) || primitive.backedByTwins ? Culling::Backs : hidden,
          decal.rank};
      const bool blends = material.alphaMode == AlphaMode::Blend && hasAlpha(material, *draw.mesh);
      std::vector<DrawItem>& items = blends || item.isGlass() ? list.translucent : list.opaque;
      if (decal.hasTwins && item.culling == Culling::None) {
        items.emplace_back(item).culling = Culling::Fronts;
        item.culling = Culling::Backs;
      }
      if (decal.hasTwins && item.culling == Culling::Backs) ++item.decalRank;
      items.push_back(item);
    }
  }
  // Surfaces in one plane are laid over each other in this order. Within a model it is the file's. Between
  // objects it goes by their looks, so that it does not matter which the scene lists first.
  std::map<size_t, std::array<float, 4>> looks;
  for (const DrawItem& item : list.translucent) {
    const Material& material = item.surface().material;
    const vec3 color = material.diffuseOf(false);
    looks.try_emplace(item.draw->object, std::array{material.number("opacity"), color.r, color.g, color.b});
  }
  std::stable_sort(
      list.translucent.begin(), list.translucent.end(),
      [&](const DrawItem& a, const DrawItem& b) { return looks[a.draw->object] < looks[b.draw->object]; });
  return list;
}

}  // namespace headlight
