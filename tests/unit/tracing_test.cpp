#include <atomic>

#include "core/trace/ray_scene.h"
#include "core/trace/soft_shadows/irradiance_cache.h"
#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

/// A floor of side 1, as a picture of 64 by 64 sees it.
std::vector<IrradianceCache::Query> floorQueries(const vec3& normal) {
  std::vector<IrradianceCache::Query> queries;
  for (int i = 0; i < 64 * 64; ++i) {
    const ivec2 texel(i % 64, i / 64);
    queries.push_back({{vec3(texel.x, 0, texel.y) / 64.0F, normal}, 0.1F, texel});
  }
  return queries;
}

TEST_CASE("an irradiance cache traces few places, each once, and keeps a surface's two sides apart") {
  std::atomic<size_t> traced = 0;
  const auto trace = [&](const RayStart& start, const std::optional<vec4>& /*guess*/, uint64_t /*seed*/) {
    ++traced;
    return vec4(start.position.x, start.normal.y, 0, 0);
  };
  IrradianceCache cache({0.1F, 0.8F, false});
  const std::vector<IrradianceCache::Query> above = floorQueries({0, 1, 0});
  cache.cover(above, trace);
  const size_t first = traced;
  CHECK(first < above.size() / 10);
  cache.cover(above, trace);
  CHECK(traced == first);
  cache.cover(floorQueries({0, -1, 0}), trace);
  CHECK(traced == 2 * first);

  IrradianceCache::Reader reader(cache);
  for (const IrradianceCache::Query& query : above) {
    const vec4 value = reader.valueAt(query).value_or(vec4(-1));
    CHECK(std::abs(value.x - query.start.position.x) < 0.05F);
    CHECK(value.y == doctest::Approx(1));
  }
}

TEST_CASE("a RayScene is kept when only the camera or the lights move") {
  Frame frame = frameOf("{objects: [{shape: knot, detail: 8}]}");
  RayScene scene;
  CHECK(scene.update(frame, true));
  frame.camera.toWorld = rotation(1, 40) * frame.camera.toWorld;
  frame.lights.clear();
  frame.draws[0].surfaces = std::make_shared<const std::vector<Surface>>(*frame.draws[0].surfaces);
  CHECK(!scene.update(frame, true));
  frame.draws[0].toWorld *= rotation(1, 1);
  CHECK(scene.update(frame, true));
}

TEST_CASE("a moved mesh costs no new tree, and rays find in instances what they find in one flat tree") {
  Frame frame = frameOf("{objects: [{shape: knot, detail: 16}, {shape: sphere}, {shape: box}]}");
  Random random(5);
  MeshTrees trees;
  size_t built = 0;
  int hits = 0;
  for (int step = 0; step < 8; ++step) {
    // The sphere is mirrored and stretched. In the last step the box is flat, which no instance can be.
    frame.draws[0].toWorld = translation(random.vector(0.5)) * random.turn();
    frame.draws[1].toWorld = translation(random.vector(1)) * random.turn() * scaling({-1, 2, 0.002});
    frame.draws[2].toWorld = translation({0, -1, 0}) * scaling({2, step < 7 ? 1 : 0, 2});
    const std::vector<Placement> placed(frame.draws.begin(), frame.draws.end());
    const dmat4 toRays = scaling(dvec3(0.3));
    const std::shared_ptr<const Bvh> kept = trees.build(placed, toRays);
    const std::shared_ptr<const Bvh> flat = MeshTrees().build(placed, toRays);
    if (step == 1) built = trees.builtTriangles();
    if (step > 1) CHECK(trees.builtTriangles() == built + (step < 7 ? 0 : 12));
    for (int i = 0; i < 200; ++i) {
      const vec3 origin = glm::normalize(random.vector(1) + dvec3(0, 1, 0)) * 2.0;
      const Ray ray{origin, glm::normalize(vec3(random.vector(0.4)) - origin)};
      const std::optional<TriangleHit> expected = flat->firstHit(ray);
      const TriangleHit found = kept->firstHit(ray).value_or(TriangleHit{});
      CHECK(kept->hitsAny(ray) == expected.has_value());
      CHECK(kept->hitsAny(std::array{ray}) == (expected ? 1 : 0));
      if (!expected) continue;
      ++hits;
      CHECK(found.distance == doctest::Approx(expected->distance).epsilon(1e-4));
      if (step < 7) CHECK(found.triangle == expected->triangle);
      CHECK(std::abs(glm::dot(glm::normalize(found.faceNormal), glm::normalize(expected->faceNormal))) >
            0.999F);
    }
  }
  CHECK(hits > 500);
}

TEST_CASE("each aligned run of Sobol's points has one in each stratum") {
  RandomStream random(3);
  for (uint32_t run = 0; run < 20; ++run) {
    const glm::uvec2 scrambling{random.bits(), random.bits()};
    std::set<int> strata;
    for (uint32_t i = 0; i < 16; ++i) {
      const ivec2 cell(sobolPoint(run * 16 + i, scrambling) * 4.0F);
      strata.insert(cell.x + 4 * cell.y);
    }
    CHECK(strata.size() == 16);
  }
}

TEST_CASE("a cube map's texel is found again from its direction") {
  Cube cube{5, std::vector<vec3>(size_t{6} * 25)};
  for (size_t i = 0; i < cube.texels.size(); ++i)
    CHECK(&cube.nearest(cube.directionOf(i)) == &cube.texels[i]);
}

}  // namespace
}  // namespace headlight::tests
