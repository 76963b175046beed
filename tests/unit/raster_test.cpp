#include <glm/ext/matrix_clip_space.hpp>

#include "tests/unit/raster_support.h"
#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

constexpr int rasterSide = 128;

/// For each sample of a square picture, pixel by pixel, the triangle that is seen there, or −1.
std::vector<int> ownersOf(const std::vector<vec3>& corners, int samples, const mat4& toClip = mat4(1)) {
  std::vector<int> owners(static_cast<size_t>(rasterSide * rasterSide * samples), -1);
  rasterize(corners, {.meshToClip = Matrix4(toClip)}, {ivec2(rasterSide), samples},
            [&](const raster::Item&, const raster::Tile& tile, const raster::VisibilityBuffer& buffer) {
              for (int i = 0; i < raster::tilePixels * samples; ++i) {
                const ivec2 pixel =
                    tile.corner + ivec2(i / samples % raster::tileSide, i / samples / raster::tileSide);
                if (const int owner = buffer.owners.data()[i]; owner >= 0) {
                  owners.data()[(pixel.y * rasterSide + pixel.x) * samples + i % samples] =
                      static_cast<int>(tile.triangles.data()[owner].triangle);
                }
              }
            });
  return owners;
}

/// In clip space. These are the standard positions of Direct3D and Vulkan, which Mesa has too.
dvec2 placeOfSample(int index, int samples) {
  constexpr std::array<dvec2, 4> four = {{{0.375, 0.125}, {0.875, 0.375}, {0.125, 0.625}, {0.625, 0.875}}};
  const dvec2 within = samples == 4 ? four.data()[index % 4] : dvec2(0.5);
  return (dvec2(index / samples % rasterSide, index / samples / rasterSide) + within) * (2.0 / rasterSide) -
         1.0;
}

TEST_CASE("a fan whose edges run through samples covers each sample once") {
  Random random(1);
  for (int round = 0; round < 40; ++round) {
    const int samples = round % 2 == 0 ? 1 : 4;
    const auto count = static_cast<size_t>(samples) * rasterSide * rasterSide;
    const vec2 hub = placeOfSample(static_cast<int>(random.below(count)), samples);
    const float reach = round % 4 < 2 ? 4 : 64;
    const std::array<vec2, 8> spokes = {
        {{1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {-1, -1}, {0, -1}, {1, -1}}};
    std::vector<int> covers(count);
    for (size_t i = 0; i < spokes.size(); ++i) {
      std::vector<vec3> corners = {vec3(hub, 0), vec3(hub + reach * spokes[i], 0),
                                   vec3(hub + reach * spokes[(i + 1) % 8], 0)};
      if (random.below(2) == 0) std::swap(corners[0], corners[1]);
      const std::vector<int> owners = ownersOf(corners, samples);
      for (size_t sample = 0; sample < count; ++sample) covers[sample] += owners[sample] + 1;
    }
    CHECK(static_cast<size_t>(std::count(covers.begin(), covers.end(), 1)) == count);
  }
}

/// The triangle that a ray from the origin meets first at a depth from 1 to 9, or −1. Nothing where rounding
/// could decide.
std::optional<int> firstHit(const std::vector<vec3>& corners, const dvec3& ray) {
  int nearest = -1;
  double depth = 9;
  for (size_t i = 0; i < corners.size(); i += 3) {
    const dvec3 weights = glm::inverse(dmat3(corners[i], corners[i + 1], corners[i + 2])) * ray;
    const double distance = 1 / (weights.x + weights.y + weights.z);
    const double margin = std::min(-largest(-weights * distance), std::min(distance - 1, depth - distance));
    if (std::abs(margin) < 0.01) return std::nullopt;
    if (margin < 0) continue;
    nearest = static_cast<int>(i / 3);
    depth = distance;
  }
  return nearest;
}

TEST_CASE("each sample shows the triangle that a ray meets, also where the frustum cuts it") {
  Random random(2);
  int hits = 0;
  int wrong = 0;
  for (int round = 0; round < 20; ++round) {
    const int samples = round % 2 == 0 ? 1 : 4;
    std::vector<vec3> corners(12);
    for (vec3& corner : corners) corner = random.vector(7) - dvec3(0, 0, 4);
    const std::vector<int> owners =
        ownersOf(corners, samples, glm::frustum(-1.0F, 1.0F, -1.0F, 1.0F, 1.0F, 9.0F));
    for (size_t i = 0; i < owners.size(); i += 7) {
      const std::optional<int> expected =
          firstHit(corners, {placeOfSample(static_cast<int>(i), samples), -1});
      hits += expected >= 0 ? 1 : 0;
      wrong += expected && expected != owners[i] ? 1 : 0;
    }
  }
  CHECK(hits > 20'000);
  CHECK(wrong == 0);
}

TEST_CASE("a triangle that is not finite or has no area covers nothing") {
  for (const vec3& odd :
       {vec3(NAN, 0, 0), vec3(0, HUGE_VALF, 0), vec3(0, 0, -HUGE_VALF), vec3(0.5, -0.5, 0)}) {
    const std::vector<int> owners = ownersOf({{-0.5, -0.5, 0}, {0.75, -0.5, 0}, odd}, 4);
    CHECK(*std::max_element(owners.begin(), owners.end()) == -1);
  }
}

}  // namespace
}  // namespace headlight::tests
