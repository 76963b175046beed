#include "core/film/sampling.h"
#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

/// In 32nds of a pixel, from its corner.
std::set<std::pair<int, int>> spotsOf(const Sampling& sampling) {
  std::set<std::pair<int, int>> spots;
  for (int cell = 0; cell < sampling.scale * sampling.scale; ++cell) {
    for (const dvec2& shift : sampling.shifts) {
      const dvec2 spot =
          (dvec2(cell % sampling.scale, cell / sampling.scale) + 0.5 + shift) * (32.0 / sampling.scale);
      spots.emplace(std::lround(spot.x), std::lround(spot.y));
    }
  }
  return spots;
}

TEST_CASE("a picture that must be one tile has its samples at the usual spots") {
  for (const int samples : {16, 64}) {
    for (const int side : {2000, 3000}) {
      Sampling whole = Sampling::choose(samples, false);
      whole.avoidTiles({side, 10});
      CHECK(whole.scale * side <= 4096);
      CHECK(spotsOf(whole).size() == static_cast<size_t>(samples));
      CHECK(spotsOf(whole) == spotsOf(Sampling::choose(samples, false)));
    }
  }
}

}  // namespace
}  // namespace headlight::tests
