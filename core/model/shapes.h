#pragma once

#include <string_view>
#include <vector>

#include "core/model/model.h"

namespace headlight {

std::vector<std::string_view> shapeNames();

/// A built-in shape with normals and texture coordinates. `detail` is the number of segments round a curved
/// one or along a flat one's side; 0 picks the shape's default. `name` is one of shapeNames().
Model makeShape(std::string_view name, int detail);

/// Estimates how many triangles makeShape would give, without making them.
size_t shapeTriangles(std::string_view name, int detail);

}  // namespace headlight
