#include "core/formats/fbx/transforms.h"

namespace headlight::fbx {
namespace {

/// An order names the axes as they are applied: 0 is XYZ, then XZY, YZX, YXZ, ZXY and ZYX.
dmat4 eulerRotation(const dvec3& degrees, double order = 0) {
  constexpr std::array<std::string_view, 6> orders = {"xyz", "xzy", "yzx", "yxz", "zxy", "zyx"};
  dmat4 turn(1);
  for (const char axis : orders[order >= 0 && order < 6 ? static_cast<size_t>(order) : 0])
    turn = rotation(axis - 'x', degrees[axis - 'x']) * turn;
  return turn;
}

dmat4 rotationOf(const Properties& node) {
  const dvec3 angles = node.vector("Lcl Rotation", 0);
  if (node.number("RotationActive", 1) == 0) return eulerRotation(angles);
  return eulerRotation(node.vector("PreRotation", 0)) *
         eulerRotation(angles, node.number("RotationOrder", 0)) *
         glm::transpose(eulerRotation(node.vector("PostRotation", 0)));
}

}  // namespace

NodePlace rootPlace(const Properties& settings) {
  const auto axis = [&](const std::string& name, double fallback) {
    dvec3 direction(0);
    direction[static_cast<int>(std::clamp(settings.number(name, fallback), 0.0, 2.0))] =
        settings.number(name + "Sign", 1) < 0 ? -1 : 1;
    return direction;
  };
  const dvec3 up = axis("UpAxis", 1);
  dmat3 axes(axis("CoordAxis", 0), up, axis("FrontAxis", 2));
  // Where the three disagree, or only the up axis is stated, that one counts.
  if (glm::determinant(axes) == 0) {
    const dvec3 right = up.x == 0 ? dvec3(1, 0, 0) : dvec3(0, -up.x, 0);
    axes = dmat3(right, up, glm::cross(right, up));
  }
  const dmat4 turn(glm::transpose(axes));
  return {turn, turn, turn};
}

NodePlace placeOf(const Properties& node, const NodePlace& parent) {
  const dvec3 scale = node.vector("Lcl Scaling", 1);
  const dvec3 pivot = node.vector("RotationPivot", 0);
  const dvec3 scalePivot = node.vector("ScalingPivot", 0);
  const dmat4 turn = rotationOf(node);
  const dvec3 offset =
      node.vector("Lcl Translation", 0) + node.vector("RotationOffset", 0) + pivot +
      transformPoint(turn, node.vector("ScalingOffset", 0) + scalePivot - pivot - scale * scalePivot);
  NodePlace place{.toParent = translation(offset) * turn * scaling(scale), .scale = scale};
  place.toModel = parent.toModel * place.toParent;
  place.unscaledToModel = parent.toModel * translation(offset) * turn;
  // With 0 the parent's scale acts along the child's own axes, with 2 not at all, and with 1 as a matrix
  // would.
  const double inheritance = node.number("InheritType", 1);
  if (inheritance != 0 && inheritance != 2) return place;
  place.inheritedScale = inheritance == 0 ? parent.scale : parent.inheritedScale;
  place.scale *= place.inheritedScale;
  place.unscaledToModel = parent.unscaledToModel * translation(offset * parent.scale) * turn;
  place.toModel = place.unscaledToModel * scaling(place.scale);
  if (parent.scale.x != 0 && parent.scale.y != 0 && parent.scale.z != 0)
    place.toParent = translation(offset) * scaling(1.0 / parent.scale) * turn * scaling(place.scale);
  return place;
}

dmat4 geometricTransform(const Properties& node) {
  return translation(node.vector("GeometricTranslation", 0)) *
         eulerRotation(node.vector("GeometricRotation", 0)) * scaling(node.vector("GeometricScaling", 1));
}

}  // namespace headlight::fbx
