#include "core/model/decals.h"

#include <map>
#include <set>

namespace headlight {
namespace {

/// Bounds on the work, whatever the model.
constexpr size_t mostFacets = 1 << 14;
constexpr size_t mostComparisons = 1 << 20;
constexpr int mostRanks = 8;

/// A triangle in the model's space.
struct Facet {
  std::array<dvec3, 3> corners;
  dvec3 normal;
  /// This number is the same for all facets of one plane.
  double planeKey;
  Bounds box;
  /// Its primitive's number, counted through all instances.
  size_t primitive;
  bool isInOpenMesh;
  bool isOutsideOfSolid;
};

/// Where the corners of up to `most` triangles start: the largest, and others at even steps.
std::vector<size_t> sampleTriangles(const Mesh& mesh, const Primitive& primitive, size_t most) {
  const size_t count = primitive.count();
  std::vector<size_t> starts(count <= most ? count : most / 2);
  for (size_t i = 0; i < starts.size(); ++i) starts[i] = i * count / starts.size() * 3;
  if (count <= most) return starts;
  std::vector<std::pair<float, size_t>> largest(most - starts.size());
  for (size_t start = 0; start < primitive.indices.size(); start += 3) {
    const vec3 first = mesh.positions[primitive.indices[start]];
    const vec3 area = glm::cross(mesh.positions[primitive.indices[start + 1]] - first,
                                 mesh.positions[primitive.indices[start + 2]] - first);
    if (!(glm::dot(area, area) > largest.front().first)) continue;
    std::pop_heap(largest.begin(), largest.end(), std::greater());
    largest.back() = {glm::dot(area, area), start};
    std::push_heap(largest.begin(), largest.end(), std::greater());
  }
  for (const auto& [area, start] : largest) starts.push_back(start);
  return starts;
}

/// Whether one of a's edges has all of b outside it, or within `slack` of that.
bool isCutOffFrom(const Facet& a, const Facet& b, double slack) {
  for (size_t i = 0; i < 3; ++i) {
    const dvec3 inward = glm::normalize(glm::cross(a.normal, a.corners[(i + 1) % 3] - a.corners[i]));
    const auto isOutside = [&](const dvec3& corner) {
      return glm::dot(corner - a.corners[i], inward) <= slack;
    };
    if (std::all_of(b.corners.begin(), b.corners.end(), isOutside)) return true;
  }
  return false;
}

bool liesInPlaneOf(const Facet& plane, const Facet& other, double tolerance) {
  const auto isInPlane = [&](const dvec3& corner) {
    return std::abs(glm::dot(corner - plane.corners[0], plane.normal)) <= tolerance;
  };
  return std::all_of(other.corners.begin(), other.corners.end(), isInPlane);
}

/// Where a solid rests on something, the faces that touch point at each other and are never seen.
bool covers(const Facet& later, const Facet& earlier, double size) {
  if (largest(glm::max(later.box.min - earlier.box.max, earlier.box.min - later.box.max)) > size * 1e-4)
    return false;
  const double alignment = glm::dot(later.normal, earlier.normal);
  return (later.isInOpenMesh ? std::abs(alignment) : alignment) > 0.999 &&
         (liesInPlaneOf(later, earlier, size * 1e-6) || liesInPlaneOf(earlier, later, size * 1e-6)) &&
         !isCutOffFrom(later, earlier, size * 1e-5) && !isCutOffFrom(earlier, later, size * 1e-5);
}

/// Whether two facets are the two sides of one face. The sides of a quad may be split along different
/// diagonals.
bool areTwins(const Facet& a, const Facet& b, double size) {
  if ((a.isOutsideOfSolid && b.isOutsideOfSolid) || glm::dot(a.normal, b.normal) > -0.999) return false;
  const auto isShared = [&](const dvec3& corner) {
    return std::ranges::any_of(
        b.corners, [&](const dvec3& other) { return glm::distance(corner, other) <= size * 1e-6; });
  };
  return std::ranges::count_if(a.corners, isShared) >= 2 && !isCutOffFrom(a, b, size * 1e-5);
}

void addFacets(const Instance& instance, const Primitive& primitive, const std::vector<size_t>& starts,
               size_t number, const Bounds& all, std::vector<Facet>& facets) {
  const Mesh& mesh = *instance.mesh;
  // No plane of symmetry goes through this point, so few planes are equally far from it.
  const dvec3 reference = all.centre() + dvec3(0.137, 0.211, 0.293) * largest(all.size());
  const dmat4 toModel = translation(-reference) * instance.toModel * translation(mesh.origin);
  const bool isMirrored = glm::determinant(dmat3(toModel)) < 0;
  for (const size_t start : starts) {
    Facet facet{.primitive = number,
                .isInOpenMesh = mesh.enclosure == Enclosure::Open && !primitive.backedByTwins,
                .isOutsideOfSolid = mesh.enclosure == Enclosure::FrontsOutside};
    auto& [a, b, c] = facet.corners;
    for (size_t i = 0; i < 3; ++i)
      facet.corners[i] = transformPoint(toModel, mesh.positions[primitive.indices[start + i]]);
    if (isMirrored) std::swap(b, c);
    facet.normal = glm::normalize(glm::cross(b - a, c - a));
    facet.planeKey = std::abs(glm::dot(facet.normal, a));
    for (const dvec3& corner : facet.corners) facet.box.add(corner);
    if (std::isfinite(facet.planeKey)) facets.push_back(facet);
  }
}

/// Gives pairs of a later primitive and an earlier one that it covers, and marks the primitives that have
/// twins.
std::set<std::pair<size_t, size_t>> findCoverings(const std::vector<Facet>& facets, double size,
                                                  std::vector<DecalRank>& ranks) {
  std::vector<const Facet*> order;
  order.reserve(facets.size());
  for (const Facet& facet : facets) order.push_back(&facet);
  std::sort(order.begin(), order.end(),
            [](const Facet* a, const Facet* b) { return a->planeKey < b->planeKey; });
  std::set<std::pair<size_t, size_t>> coverings;
  size_t comparisons = 0;
  for (auto first = order.begin(), end = first; first != order.end(); first = end) {
    end = std::adjacent_find(first, order.end(), [&](const Facet* a, const Facet* b) {
      return b->planeKey - a->planeKey > size * 3e-5;
    });
    if (end != order.end()) ++end;
    std::sort(first, end, [](const Facet* a, const Facet* b) { return a->box.min.x < b->box.min.x; });
    for (auto a = first; a != end; ++a) {
      for (auto b = a + 1;
           b != end && (*b)->box.min.x <= (*a)->box.max.x + size * 1e-6 && ++comparisons < mostComparisons;
           ++b) {
        const auto [earlier, later] = std::minmax(*a, *b);
        if (earlier->primitive == later->primitive) continue;
        if (areTwins(*later, *earlier, size)) {
          ranks[later->primitive].hasTwins = ranks[earlier->primitive].hasTwins = true;
        } else if (covers(*later, *earlier, size)) {
          coverings.emplace(later->primitive, earlier->primitive);
        }
      }
    }
  }
  return coverings;
}

}  // namespace

void rankDecals(std::vector<Instance>& instances) {
  size_t primitiveCount = 0;
  Bounds all;
  for (const Instance& instance : instances) {
    primitiveCount += instance.mesh->primitives.size();
    all.add(instance.box());
  }
  if (primitiveCount < 2 || primitiveCount > mostFacets * 4) return;
  const size_t facetsPerPrimitive = std::clamp<size_t>(mostFacets / primitiveCount, 2, 256);
  std::map<const Primitive*, std::vector<size_t>> samples;
  std::vector<Facet> facets;
  size_t number = 0;
  for (const Instance& instance : instances) {
    for (const Primitive& primitive : instance.mesh->primitives) {
      const auto [entry, isNew] = samples.try_emplace(&primitive);
      if (isNew && primitive.topology == Topology::Triangles)
        entry->second = sampleTriangles(*instance.mesh, primitive, facetsPerPrimitive);
      addFacets(instance, primitive, entry->second, number++, all, facets);
    }
  }
  std::vector<DecalRank> ranks(primitiveCount);
  for (const auto& [later, earlier] : findCoverings(facets, largest(all.size()), ranks)) {
    const int above = ranks[earlier].rank + (ranks[earlier].hasTwins ? 2 : 1);
    ranks[later].rank = static_cast<uint8_t>(std::clamp<int>(above, ranks[later].rank, mostRanks));
  }
  auto first = ranks.begin();
  for (Instance& instance : instances) {
    const auto end = first + std::ssize(instance.mesh->primitives);
    if (std::count(first, end, DecalRank()) < end - first)
      instance.decalRanks = std::make_shared<const std::vector<DecalRank>>(first, end);
    first = end;
  }
}

}  // namespace headlight
