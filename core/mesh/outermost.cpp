#include "core/mesh/outermost.h"

namespace headlight {

void keepOutermost(std::vector<dvec3>& points) {
  constexpr size_t cells = 64;
  if (points.size() <= cells * cells) return;
  Bounds box;
  for (const dvec3& point : points) box.add(point);
  const dvec3 cellSize =
      glm::max(box.size() / static_cast<double>(cells), std::numeric_limits<double>::min());
  // The box is cut into columns along each axis in turn, and each column keeps its two ends.
  std::vector<std::array<const dvec3*, 2>> ends(3 * cells * cells);
  for (const dvec3& point : points) {
    const glm::vec<3, size_t> cell(glm::min((point - box.min) / cellSize, cells - 1.0));
    for (int axis = 0; axis < 3; ++axis) {
      auto& [low, high] =
          ends[(static_cast<size_t>(axis) * cells + cell[(axis + 1) % 3]) * cells + cell[(axis + 2) % 3]];
      if (low == nullptr || point[axis] < (*low)[axis]) low = &point;
      if (high == nullptr || point[axis] > (*high)[axis]) high = &point;
    }
  }
  std::vector<bool> isEnd(points.size());
  for (const auto& column : ends) {
    for (const dvec3* end : column) {
      if (end != nullptr) isEnd[static_cast<size_t>(end - points.data())] = true;
    }
  }
  size_t kept = 0;
  for (size_t i = 0; i < points.size(); ++i) {
    if (isEnd[i]) points[kept++] = points[i];
  }
  points.resize(kept);
}

}  // namespace headlight
