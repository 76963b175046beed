#include "core/mesh/weld.h"

#include <numeric>

#include "core/base/parallel.h"

namespace headlight {
namespace {

constexpr uint32_t vacant = UINT32_MAX;

/// An open hash table from a position to the first index that has it.
class PositionTable {
 public:
  explicit PositionTable(size_t most) : slots_(std::bit_ceil(most + most / 2 + 1), vacant) {}

  /// The slot that holds the index in `positions` of this position, or the vacant one for it.
  uint32_t& slotFor(const vec3& position, const vec3* positions) {
    size_t slot = firstSlot(position);
    while (slots_[slot] != vacant && positions[slots_[slot]] != position)
      slot = (slot + 1) & (slots_.size() - 1);
    return slots_[slot];
  }

  void prefetch(const vec3& position) const { __builtin_prefetch(&slots_[firstSlot(position)]); }

 private:
  size_t firstSlot(const vec3& position) const { return hashPosition(position) & (slots_.size() - 1); }

  std::vector<uint32_t> slots_;
};

Places placesOf(std::span<const vec3> positions) {
  PositionTable table(positions.size());
  Places places(positions.size());
  for (uint32_t vertex = 0; vertex < positions.size(); ++vertex) {
    // The table of a large mesh does not fit the cache, so ask early for a slot that will be wanted soon.
    constexpr size_t ahead = 16;
    if (vertex + ahead < positions.size()) table.prefetch(positions[vertex + ahead]);
    uint32_t& first = table.slotFor(positions[vertex], positions.data());
    if (first == vacant) first = vertex;
    places[vertex] = first;
  }
  return places;
}

/// Keeps the first vertex of each place, and returns each old vertex's new index.
std::vector<uint32_t> compact(std::vector<vec3>& positions) {
  std::vector<uint32_t> renumbered = placesOf(positions);
  uint32_t kept = 0;
  for (uint32_t vertex = 0; vertex < renumbered.size(); ++vertex) {
    const bool isFirst = renumbered[vertex] == vertex;
    if (isFirst) positions[kept] = positions[vertex];
    renumbered[vertex] = isFirst ? kept++ : renumbered[renumbered[vertex]];
  }
  positions.resize(kept);
  return renumbered;
}

}  // namespace

Places findPlaces(const Mesh& mesh) {
  if (!mesh.isWelded) return placesOf(mesh.positions);
  Places places(mesh.positions.size());
  std::iota(places.begin(), places.end(), 0U);
  return places;
}

void weldPositions(Mesh& mesh) {
  const std::vector<uint32_t> renumbered = compact(mesh.positions);
  for (Part& part : mesh.parts) {
    for (uint32_t& vertex : part.indices) vertex = renumbered[vertex];
  }
  mesh.isWelded = true;
}

Mesh weldTriangles(size_t count, const std::function<void(size_t first, std::span<vec3> corners)>& fetch) {
  // Neighbours are mostly near each other in a file. So batches are first welded by themselves, side by side
  // and within the cache, which leaves far fewer vertices for the one large table.
  constexpr size_t batchSize = 1 << 15;
  Mesh mesh;
  std::vector<uint32_t>& indices = mesh.parts.emplace_back().indices;
  indices.resize(count * 3);
  std::vector<std::vector<vec3>> batches((count + batchSize - 1) / batchSize);
  const auto indicesOf = [&](size_t batch) {
    return std::span(indices).subspan(batch * batchSize * 3,
                                      std::min(batchSize, count - batch * batchSize) * 3);
  };
  parallelFor(batches.size(), [&](size_t batch) {
    std::vector<vec3> corners(indicesOf(batch).size());
    fetch(batch * batchSize, corners);
    const std::vector<uint32_t> renumbered = compact(corners);
    std::copy(renumbered.begin(), renumbered.end(), indicesOf(batch).begin());
    batches[batch].assign(corners.begin(), corners.end());
  });

  std::vector<size_t> firstVertex = {0};
  for (const std::vector<vec3>& batch : batches) firstVertex.push_back(firstVertex.back() + batch.size());
  mesh.positions.reserve(firstVertex.back());
  for (std::vector<vec3>& batch : batches) {
    mesh.positions.insert(mesh.positions.end(), batch.begin(), batch.end());
    batch = std::vector<vec3>();
  }
  mesh.isWelded = true;
  if (batches.size() == 1) return mesh;
  const std::vector<uint32_t> renumbered = compact(mesh.positions);
  parallelFor(batches.size(), [&](size_t batch) {
    for (uint32_t& vertex : indicesOf(batch)) vertex = renumbered[firstVertex[batch] + vertex];
  });
  return mesh;
}

}  // namespace headlight
