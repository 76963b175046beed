#pragma once

#include <map>

#include "core/geometry/nearest_triangles.h"

// How far one surface lies from another, in one direction. No point is passed over, however large its
// triangle.
namespace headlight {

/// A point of one surface, and its distance from the other.
struct DistanceSample {
  dvec3 point{0};
  double distance = 0;
};

/// Whether a triangle of the first surface has the same look as one of the second. Any thread may call it.
using FaceTest = std::function<bool(uint32_t from, uint32_t to)>;

/// A point of the triangle that has no accepted triangle within reach. One that lies less than a tenth beyond
/// the reach may be missed.
std::optional<dvec3> uncoveredPoint(const Triangle& triangle, const NearestTriangles& other, double reach,
                                    const std::function<bool(uint32_t)>& accepts);

class Hausdorff {
 public:
  /// Each group's largest distance is found to 1% if it passes `limit`, and the largest of all if it passes
  /// `floor`. Both must be positive. The surfaces must outlive this, and `to` must not be empty.
  Hausdorff(const TriangleSoup& from, const NearestTriangles& to, double limit, double floor,
            const FaceTest& areAlike = nullptr);

  /// The farthest point of each group.
  const std::map<uint32_t, DistanceSample>& farthest() const { return farthest_; }
  DistanceSample farthestOfAll() const;

  /// The triangles whose nearest triangle on the other surface fails the FaceTest.
  std::vector<uint32_t> suspects() const;

  /// Evenly spread points where the distance passes the floor, and the integral of the distance over the
  /// surface. A surface with no area counts each line or point once.
  struct Spread {
    std::vector<DistanceSample> samples;
    double spacing = 0;
    double integral = 0;
    double area = 0;
  };
  Spread spread(double finestSpacing) const;

 private:
  struct Estimate {
    Nearest toCentroid;
    /// No point of the triangle is farther than this.
    double upper = 0;
    /// Without a search of its own, `toCentroid` is only an upper bound.
    bool isSearched = true;
    bool isSuspect = false;
  };

  void refine(std::span<const uint32_t> triangles, double slack, const FaceTest& areAlike);
  /// Gives the distance within which a triangle needs no closer look.
  double boundFor(double farthestInGroup, double slack) const;

  const TriangleSoup& from_;
  const NearestTriangles& to_;
  double limit_;
  double floor_;
  std::vector<Estimate> estimates_;
  std::map<uint32_t, DistanceSample> farthest_;
  double farthestSoFar_ = 0;
};

}  // namespace headlight
