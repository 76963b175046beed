#include "core/mesh/enclosure.h"

#include <numeric>

namespace headlight {
namespace {

/// An edge adds its hash one way and takes it off the other way, so a watertight mesh sums to zero.
bool edgesCancel(const Mesh& mesh, const Places& places) {
  uint64_t sum = 0;
  forEachTriangle(mesh, [&](const uint32_t* corners) {
    for (int i = 0; i < 3; ++i) {
      const uint64_t from = places[corners[i]];
      const uint64_t to = places[corners[(i + 1) % 3]];
      sum += scramble(from << 32 | to) - scramble(to << 32 | from);
    }
  });
  return sum == 0;
}

/// Union-find over places.
class Shells {
 public:
  explicit Shells(size_t places) : parents_(places) { std::iota(parents_.begin(), parents_.end(), 0U); }

  uint32_t of(uint32_t place) {
    while (parents_[place] != place) place = parents_[place] = parents_[parents_[place]];
    return place;
  }

  void join(uint32_t a, uint32_t b) {
    a = of(a);
    b = of(b);
    parents_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::vector<uint32_t> parents_;
};

}  // namespace

Enclosure findEnclosure(const Mesh& mesh, const Places& places) {
  if (!edgesCancel(mesh, places)) return Enclosure::Open;
  Shells shells(places.size());
  forEachTriangle(mesh, [&](const uint32_t* corners) {
    shells.join(places[corners[0]], places[corners[1]]);
    shells.join(places[corners[0]], places[corners[2]]);
  });
  std::vector<double> volumes(places.size());
  forEachTriangle(mesh, [&](const uint32_t* corners) {
    const uint32_t shell = shells.of(places[corners[0]]);
    const auto corner = [&](int i) { return dvec3(mesh.positions[corners[i]] - mesh.positions[shell]); };
    volumes[shell] += glm::dot(corner(0), glm::cross(corner(1), corner(2)));
  });
  const auto [least, most] = std::minmax_element(volumes.begin(), volumes.end());
  if ((*least < 0) == (*most > 0)) return Enclosure::Open;
  return *most > 0 ? Enclosure::FrontsOutside : Enclosure::BacksOutside;
}

}  // namespace headlight
