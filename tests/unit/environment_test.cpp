#include "core/image/environment/environment.h"

#include "core/bsdf/reflectance.h"
#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

/// Red is 1 + y, green 1 + x and blue 1 − z of the direction.
Panorama slopingSky() {
  Panorama sky{.size = {256, 128}, .pixels = {}};
  for (int row = 0; row < 128; ++row) {
    for (int column = 0; column < 256; ++column) {
      const double latitude = pi / 2 - (row + 0.5) * pi / 128;
      const double fromMiddle = (column + 0.5 - 128) * pi / 128;
      sky.pixels.emplace_back(1 + std::sin(latitude), 1 + std::cos(latitude) * std::sin(fromMiddle),
                              1 + std::cos(latitude) * std::cos(fromMiddle));
    }
  }
  return sky;
}

vec3 middleOfFace(const Cube& cube, size_t face) {
  const auto side = static_cast<size_t>(cube.side);
  const vec3* texel = &cube.texels[(face * side + side / 2) * side + side / 2];
  return (*texel + *(texel - 1) + *(texel - side) + *(texel - side - 1)) / 4.0F;
}

TEST_CASE("the sharpest level is the sky, and the roughest is its irradiance") {
  const Environment environment(slopingSky());
  const std::array<vec3, 6> slopes = {vec3(0, 1, 0), {0, -1, 0}, {1, 0, 0},
                                      {-1, 0, 0},    {0, 0, -1}, {0, 0, 1}};
  for (size_t face = 0; face < 6; ++face) {
    CAPTURE(face);
    CHECK(glm::distance(middleOfFace(environment.levels.front(), face), 1.0F + slopes[face]) < 0.01);
    // The mean of cos θ under the cosine lobe is 2/3.
    CHECK(glm::distance(middleOfFace(environment.levels.back(), face), 1.0F + slopes[face] * 2.0F / 3.0F) <
          0.02);
  }
  for (size_t level = 1; level < environment.levels.size(); ++level)
    CHECK(middleOfFace(environment.levels[level], 2).r < middleOfFace(environment.levels[level - 1], 2).r);
}

TEST_CASE("filtering leaves an even sky as it is") {
  for (const ivec2 size : {ivec2(1), ivec2(8, 4)}) {
    float worst = 0;
    const Environment environment({size, std::vector(static_cast<size_t>(size.x * size.y), vec3(0.5, 2, 8))});
    for (const Cube& cube : environment.levels) {
      for (const vec3& texel : cube.texels) worst = std::max(worst, glm::distance(texel, vec3(0.5, 2, 8)));
    }
    CHECK(worst < 1e-3);
  }
}

TEST_CASE("the reflectance table has the values that can be integrated by hand") {
  const std::vector<vec2> table = integrateReflectance(5);
  // A mirror loses nothing, and Schlick's weight is (1 − cos)⁵.
  CHECK(glm::distance(table[2], vec2(31, 1) / 32.0F) < 1e-3);
  CHECK(glm::distance(table[4], vec2(1, 0)) < 1e-3);
  // At roughness 1, head on, the albedo is the integral of μ / (1 + μ) from 0 to 1.
  CHECK(std::abs(table[24].x + table[24].y - (1 - std::numbers::ln2)) < 0.01);
}

}  // namespace
}  // namespace headlight::tests
