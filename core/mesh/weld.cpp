#include "core/mesh/weld.h"

#include <array>
#include <numeric>

#include "core/base/parallel.h"

namespace headlight {
namespace {

constexpr uint32_t vacant = UINT32_MAX;

/// Finds the positions of those vertices whose hash puts them in one of several shares.
void placeShare(std::span<const vec3> positions, size_t share, size_t shares, PositionRemap& remap) {
  struct Waiting {
    uint32_t vertex;
    uint32_t slot;
    uint32_t tag;
  };
  // An open hash table from a position to the first vertex that has it. The bits that an index leaves over
  // hold some of the hash, which spares most looks at other positions.
  const auto indexBits = static_cast<uint32_t>(std::bit_ceil(positions.size() + 1) - 1);
  std::vector<uint32_t> table(std::bit_ceil(positions.size() * 3 / 2 / shares + 64), vacant);
  size_t filled = 0;
  std::array<Waiting, 256> waiting{};
  for (size_t first = 0; first < positions.size(); first += waiting.size()) {
    // A large table does not fit the cache, so ask early for the slots that will be wanted.
    size_t count = 0;
    for (size_t vertex = first; vertex < std::min(first + waiting.size(), positions.size()); ++vertex) {
      const uint64_t hash = hashPosition(positions[vertex]);
      waiting[count] = {static_cast<uint32_t>(vertex), static_cast<uint32_t>(hash & (table.size() - 1)),
                        static_cast<uint32_t>(hash >> 16) & ~indexBits};
      count += (hash >> 32) * shares >> 32 == share ? 1U : 0U;
    }
    for (const Waiting& next : std::span(waiting).first(count)) __builtin_prefetch(&table[next.slot]);
    for (const Waiting& next : std::span(waiting).first(count)) {
      const auto isOther = [&](uint32_t entry) {
        return (entry & ~indexBits) != next.tag || positions[entry & indexBits] != positions[next.vertex];
      };
      size_t slot = next.slot;
      while (table[slot] != vacant && isOther(table[slot])) slot = (slot + 1) & (table.size() - 1);
      remap[next.vertex] = table[slot] == vacant ? next.vertex : table[slot] & indexBits;
      // However unevenly the shares fall, the table keeps a vacancy to end a search.
      if (table[slot] == vacant && ++filled < table.size()) table[slot] = next.tag | next.vertex;
    }
  }
}

PositionRemap placesOf(std::span<const vec3> positions) {
  PositionRemap remap(positions.size());
  const size_t shares = threadsFor(positions.size());
  parallelFor(shares, [&](size_t share) { placeShare(positions, share, shares, remap); });
  return remap;
}

/// Welds most corners to an earlier one, through a table small enough for the cache that forgets on a clash.
std::vector<vec3> weldRoughly(size_t firstTriangle, std::span<uint32_t> indices, const CornerFetch& fetch) {
  struct Slot {
    std::array<uint32_t, 3> bits{};
    uint32_t vertex = vacant;
  };
  const auto width = static_cast<int>(std::bit_width(std::clamp<size_t>(indices.size() / 4, 1, 32767)));
  std::vector<Slot> recent(size_t{1} << width);
  std::vector<vec3> kept;
  kept.reserve(indices.size() / 4);
  std::vector<vec3> corners(3 << 9);
  for (size_t first = 0; first < indices.size(); first += corners.size()) {
    corners.resize(std::min(corners.size(), indices.size() - first));
    fetch(firstTriangle + first / 3, corners);
    uint32_t* index = &indices[first];
    for (const vec3& corner : corners) {
      const auto x = std::bit_cast<uint32_t>(corner.x);
      const auto y = std::bit_cast<uint32_t>(corner.y);
      const auto z = std::bit_cast<uint32_t>(corner.z);
      Slot& slot = recent[(x * 0x9E3779B1 + std::rotl(y, 11) * 0x85EBCA77 + std::rotl(z, 22) * 0xC2B2AE3D) >>
                          (32 - width)];
      if (((slot.bits[0] ^ x) | (slot.bits[1] ^ y) | (slot.bits[2] ^ z)) != 0 || slot.vertex == vacant) {
        slot = {{x, y, z}, static_cast<uint32_t>(kept.size())};
        kept.push_back(corner);
      }
      *index++ = slot.vertex;
    }
  }
  return kept;
}

/// Keeps the first vertex of each position, and returns each old vertex's new index.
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

PositionRemap remapPositions(const Mesh& mesh) {
  if (!mesh.isWelded) return placesOf(mesh.positions);
  PositionRemap remap(mesh.positions.size());
  std::iota(remap.begin(), remap.end(), 0U);
  return remap;
}

void weldPositions(Mesh& mesh) {
  const std::vector<uint32_t> renumbered = compact(mesh.positions);
  for (Primitive& primitive : mesh.primitives) {
    for (uint32_t& vertex : primitive.indices) vertex = renumbered[vertex];
  }
  mesh.isWelded = true;
}

Mesh weldTriangles(size_t count, const CornerFetch& fetch) {
  // Neighbours are mostly near each other in a file. So batches are first welded by themselves, side by side
  // and within the cache, which leaves far fewer vertices for the one large table.
  constexpr size_t batchSize = 1 << 17;
  Mesh mesh;
  std::vector<uint32_t>& indices = mesh.primitives.emplace_back().indices;
  indices.resize(count * 3);
  std::vector<std::vector<vec3>> batches((count + batchSize - 1) / batchSize);
  const auto indicesOf = [&](size_t batch) {
    return std::span(indices).subspan(batch * batchSize * 3,
                                      std::min(batchSize, count - batch * batchSize) * 3);
  };
  parallelFor(batches.size(), [&](size_t batch) {
    batches[batch] = weldRoughly(batch * batchSize, indicesOf(batch), fetch);
  });

  std::vector<size_t> firstVertex = {0};
  for (const std::vector<vec3>& batch : batches) firstVertex.push_back(firstVertex.back() + batch.size());
  mesh.positions.reserve(firstVertex.back());
  for (std::vector<vec3>& batch : batches) {
    mesh.positions.insert(mesh.positions.end(), batch.begin(), batch.end());
    batch = std::vector<vec3>();
  }
  mesh.isWelded = true;

  const std::vector<uint32_t> renumbered = compact(mesh.positions);
  parallelFor(batches.size(), [&](size_t batch) {
    for (uint32_t& vertex : indicesOf(batch)) vertex = renumbered[firstVertex[batch] + vertex];
  });
  return mesh;
}

}  // namespace headlight
