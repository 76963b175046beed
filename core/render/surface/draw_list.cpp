#include "core/render/surface/draw_list.h"

namespace headlight {
namespace {

/// The inside of a watertight, opaque mesh cannot be seen, provided that the camera is outside it and the
/// near plane does not cut it open.
Culling hiddenSide(const Draw& draw, const dmat4& meshToView, const View& view, Sides sides) {
  const Mesh& mesh = *draw.mesh;
  if (mesh.enclosure == Enclosure::Open) return Culling::None;
  for (const Part& part : mesh.parts) {
    const auto& [material, shading, shader, lobes] = draw.surfaceOf(part);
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

DrawList makeDrawList(const Frame& frame, const View& view, Sides sides) {
  DrawList list;
  for (const Draw& draw : frame.draws) {
    const dmat4 meshToView = view.worldToView() * draw.toWorld;
    const bool isMirrored = glm::determinant(dmat3(meshToView)) < 0;
    const Culling hidden = hiddenSide(draw, meshToView, view, sides);
    for (size_t i = 0; i < draw.mesh->parts.size(); ++i) {
      const Part& part = draw.mesh->parts[i];
      const Material& material = draw.surfaceOf(part).material;
      const DrawItem item{
          &draw, i, meshToView, isMirrored,
          (material.frontOnly && sides != Sides::Both) || part.backedByTwins ? Culling::Backs : hidden};
      const bool blends = material.alphaMode == AlphaMode::Blend && hasAlpha(material, *draw.mesh);
      (blends || item.isGlass() ? list.translucent : list.opaque).push_back(item);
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
