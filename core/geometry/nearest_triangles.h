#pragma once

#include "core/geometry/triangle_soup.h"
#include "core/trace/bvh.h"

namespace headlight {

struct Nearest {
  uint32_t triangle = 0;
  double distance = HUGE_VAL;
};

/// Finds the triangle of a soup that is nearest to a point, from any thread. The soup must outlive it.
class NearestTriangles {
 public:
  explicit NearestTriangles(const TriangleSoup& soup) : soup_(soup), bvh_(soup.positions, soup.triangles) {}

  const TriangleSoup& soup() const { return soup_; }

  /// Finds the nearest triangle. Its distance may be 0.1% too long, which spares a search of all the
  /// triangles that are almost equally far. A good `guess` makes it quicker. The soup must not be empty.
  Nearest find(const dvec3& point, uint32_t guess = 0) const;
  /// Looks only at the accepted triangles within the radius. Without one, the distance is infinite.
  Nearest findAccepted(const dvec3& point, double radius, const std::function<bool(uint32_t)>& accepts) const;

 private:
  Nearest search(const dvec3& point, Nearest best, const std::function<bool(uint32_t)>& accepts) const;

  const TriangleSoup& soup_;
  Bvh bvh_;
};

}  // namespace headlight
