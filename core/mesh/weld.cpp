#include "core/mesh/weld.h"

namespace headlight {

Places findPlaces(std::span<const vec3> positions) {
  constexpr uint32_t vacant = UINT32_MAX;
  std::vector<uint32_t> table(std::bit_ceil(positions.size() * 2), vacant);
  const size_t mask = table.size() - 1;
  Places places(positions.size());
  for (uint32_t vertex = 0; vertex < positions.size(); ++vertex) {
    // The table of a large mesh does not fit the cache, so ask early for a slot that will be wanted soon.
    constexpr size_t ahead = 16;
    if (vertex + ahead < positions.size())
      __builtin_prefetch(&table[hashPosition(positions[vertex + ahead]) & mask]);
    size_t slot = hashPosition(positions[vertex]) & mask;
    while (table[slot] != vacant && positions[table[slot]] != positions[vertex]) slot = (slot + 1) & mask;
    if (table[slot] == vacant) table[slot] = vertex;
    places[vertex] = table[slot];
  }
  return places;
}

}  // namespace headlight
