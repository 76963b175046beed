#pragma once

#include "core/formats/vertex_colors.h"
#include "core/mesh/primitive_builder.h"
#include "core/model/model.h"

namespace headlight {

/// Collects points, all of which have the same attributes.
class CloudBuilder {
 public:
  /// Depth cameras write NaN where they saw nothing. Such a point is left out.
  void add(const dvec3& position, const std::optional<vec3>& normal, const std::optional<vec4>& color) {
    if (!isFinite(position)) return;
    positions_.push_back(position);
    if (normal) mesh_.normals.push_back(*normal);
    if (color) mesh_.colors.push_back(*color);
  }

  Model finish() {
    mesh_.setPositions(positions_);
    normalizeColorRange(mesh_.colors);
    PrimitiveBuilder().finish(mesh_);
    return Model::of(std::move(mesh_));
  }

 private:
  std::vector<dvec3> positions_;
  Mesh mesh_;
};

}  // namespace headlight
