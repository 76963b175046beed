#include <doctest/doctest.h>

#include <random>

#include "core/geometry/hausdorff.h"
#include "core/geometry/rough_copy.h"

namespace headlight {
namespace {

/// Triangles, slivers, lines and points in the unit cube, in three groups.
TriangleSoup randomSoup(std::mt19937& random, uint32_t count) {
  std::uniform_real_distribution<float> unit;
  TriangleSoup soup;
  for (uint32_t i = 0; i < count; ++i) {
    for (int corner = 0; corner < 3; ++corner)
      soup.positions.emplace_back(unit(random), unit(random), unit(random));
    if (i % 4 == 1)
      soup.positions.back() = glm::mix(soup.positions.back(), soup.positions[size_t{3} * i], 0.999F);
    soup.triangles.emplace_back(3 * i, 3 * i + (i % 8 == 7 ? 0 : 1), 3 * i + (i % 4 == 3 ? 0 : 2));
    soup.groups.push_back(i % 3);
  }
  return soup;
}

/// The points of a regular grid on a triangle, with its corners and edges.
std::vector<dvec3> gridOn(const Triangle& triangle, int steps) {
  std::vector<dvec3> points;
  for (int i = 0; i <= steps; ++i) {
    for (int j = 0; i + j <= steps; ++j)
      points.push_back(triangle.at(dvec3(i, j, steps - i - j) / static_cast<double>(steps)));
  }
  return points;
}

double distanceByTryingAll(const dvec3& point, const TriangleSoup& soup) {
  double least = HUGE_VAL;
  for (size_t i = 0; i < soup.size(); ++i)
    least = std::min(least, glm::distance(point, soup[i].closestPoint(point)));
  return least;
}

}  // namespace

TEST_CASE("no point of a triangle is nearer than its closest point") {
  std::mt19937 random(1);
  const TriangleSoup soup = randomSoup(random, 64);
  for (size_t i = 0; i < soup.size(); ++i) {
    const dvec3 point = soup[(i + 1) % soup.size()].centroid();
    double least = HUGE_VAL;
    for (const dvec3& each : gridOn(soup[i], 60)) least = std::min(least, glm::distance(point, each));
    const double found = glm::distance(point, soup[i].closestPoint(point));
    CHECK(found <= least + 1e-12);
    CHECK(found >= least - 0.02);
  }
}

TEST_CASE("a triangle's samples have its area's first and second moments") {
  std::mt19937 random(2);
  const TriangleSoup soup = randomSoup(random, 64);
  for (size_t i = 0; i < soup.size(); ++i) {
    dvec3 mean(0);
    dvec3 squares(0);
    soup[i].forEachSample(0.02, [&](const dvec3& weights, double share) {
      mean += soup[i].at(weights) * share;
      squares += soup[i].at(weights) * soup[i].at(weights) * share;
    });
    const auto [a, b, c] = soup[i].corners;
    CHECK(glm::distance(mean, (a + b + c) / 3.0) < 1e-12);
    CHECK(glm::distance(squares, (a * a + b * b + c * c + a * b + b * c + c * a) / 6.0) < 1e-4);
  }
}

TEST_CASE("the Hausdorff distance is reached at its point, and passed at no other") {
  std::mt19937 random(3);
  for (int round = 0; round < 10; ++round) {
    const TriangleSoup from = randomSoup(random, 6);
    const TriangleSoup to = randomSoup(random, 12);
    const NearestTriangles nearest(to);
    const Hausdorff hausdorff(from, nearest, 1e-3, 1e-6);
    for (size_t i = 0; i < from.size(); ++i) {
      const DistanceSample farthest = hausdorff.farthest().at(from.groups[i]);
      CHECK(farthest.distance ==
            doctest::Approx(distanceByTryingAll(farthest.point, to)).epsilon(0.002).scale(0));
      double most = 0;
      for (const dvec3& point : gridOn(from[i], 20)) most = std::max(most, distanceByTryingAll(point, to));
      CHECK(most <= farthest.distance * 1.01);
    }
  }
}

TEST_CASE("a rough copy keeps to its error both ways, also after it was packed") {
  // A wavy sheet with a few spikes, which a simplifier would like to drop, and some loose pieces.
  std::mt19937 random(4);
  TriangleSoup soup = randomSoup(random, 8);
  constexpr uint32_t side = 50;
  const auto first = static_cast<uint32_t>(soup.positions.size());
  for (uint32_t i = 0; i < side * side; ++i) {
    const vec2 place = vec2(i % side, i / side) / float{side};
    soup.positions.emplace_back(place,
                                0.5F + 0.1F * std::sin(5 * place.x) + (random() % 200 == 0 ? 0.006F : 0));
    if (i % side == 0 || i < side) continue;
    const uint32_t last = first + i;
    soup.triangles.insert(soup.triangles.end(),
                          {{last, last - 1, last - side}, {last - 1, last - side - 1, last - side}});
  }
  soup.groups.resize(soup.size(), 1);
  constexpr double error = 0.003;
  const TriangleSoup copy = roughCopy(soup, {dvec3(0), dvec3(1)}, error);
  TriangleSoup unpacked{.origin = copy.origin, .scale = copy.scale};
  REQUIRE(unpackRoughCopy(packRoughCopy(copy), unpacked));
  CHECK(unpacked.size() < soup.size() / 2);
  CHECK(Hausdorff(soup, NearestTriangles(unpacked), 1, 1e-4).farthestOfAll().distance <= error);
  CHECK(Hausdorff(unpacked, NearestTriangles(soup), 1, 1e-4).farthestOfAll().distance <= error);
}

}  // namespace headlight
