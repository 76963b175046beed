#pragma once

#include "core/formats/fbx/document.h"

namespace headlight::fbx {

/// Where a node is, and what its children need to know of that.
struct NodePlace {
  dmat4 toParent{1};
  dmat4 toModel{1};
  /// This is `toModel` without the node's own `scale`.
  dmat4 unscaledToModel{1};
  dvec3 scale{1};
  /// The part of `scale` that came from its ancestors.
  dvec3 inheritedScale{1};
};

/// The properties that place a node within its parent.
struct NodeTransform {
  explicit NodeTransform(const Properties& node);

  /// A clip may change these three. The angles are in degrees.
  dvec3 translation, angles, scale;
  dvec3 rotationOffset, rotationPivot, scaleOffset, scalePivot;
  dmat4 preRotation{1};
  dmat4 postRotation{1};
  double rotationOrder = 0;
  double inheritance;
};

/// Turns the file's axes into X to the right, Y up and Z to the front.
NodePlace rootPlace(const Properties& settings);

/// Places a node by its pivots, offsets, rotation order, and the three ways to inherit scale.
NodePlace placeOf(const NodeTransform& node, const NodePlace& parent);

/// The geometric transform moves a node's mesh, and not its children.
dmat4 geometricTransform(const Properties& node);

}  // namespace headlight::fbx
