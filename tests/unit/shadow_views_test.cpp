#include "core/render/realtime/effects/shadow_views.h"

#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

constexpr std::string_view boxOnFloor =
    "objects: [{shape: box, position: [0, 0.5, 0]}, {shape: plane, scale: 100}]";

TEST_CASE("a floor neither casts nor widens the map, unless the light is below it") {
  const Frame frame = frameOf(boxOnFloor);
  const Light above{.direction = {0, -1, 0}};
  const Casters casters = castersFor(above, frame.draws);
  CHECK(casters.drawn.size() == 1);
  const std::vector<Camera> cameras = shadowCameras(above, casters.fitted);
  REQUIRE(cameras.size() == 1);
  CHECK(cameras[0].lens.isOrthographic);
  CHECK(cameras[0].lens.extent().x == doctest::Approx(1.02));  // The box, and the filter's margin.
  CHECK(castersFor({.direction = {0, 1, 0}}, frame.draws).fitted.size() == 2);
}

TEST_CASE("a lamp gets the narrowest view that holds its casters or its cone") {
  const std::vector<Placement> box = {frameOf(boxOnFloor).draws[0]};
  const auto slopeOf = [&](const Light& light) {
    return shadowCameras(light, box).at(0).lens.extent().y / 2;
  };
  // The box's top is 0.5 to each side, and 5 below the lamp.
  CHECK(slopeOf({.type = LightType::Point, .position = {0, 6, 0}}) == doctest::Approx(0.1 * 1.02));
  CHECK(slopeOf(
            {.type = LightType::Spot, .position = {0, 6, 0}, .direction = {0, -1, 0}, .cutoffDegrees = 2}) ==
        doctest::Approx(0.034921 * 1.02));
  CHECK(shadowCameras({.type = LightType::Point, .position = {0, 0.5, 0}}, box).size() == 6);
  CHECK(shadowCameras({}, {}).empty());
}

TEST_CASE("every caster's every vertex is inside some shadow camera") {
  Random random(22);
  const Draw box = frameOf(boxOnFloor).draws[0];
  for (int round = 0; round < 200; ++round) {
    CAPTURE(round);
    std::vector<Placement> casters(1 + random.below(4), box);
    for (Placement& caster : casters)
      caster.toWorld = translation(random.vector(4)) * random.turn() * scaling(random.vector(2));
    const Light light{.type = round % 2 == 0 ? LightType::Directional : LightType::Point,
                      .position = random.vector(15),
                      .direction = glm::normalize(random.vector(1))};
    const std::vector<Camera> cameras = shadowCameras(light, casters);
    int unseen = 0;
    for (const Placement& caster : casters) {
      for (const vec3& position : caster.mesh->positions) {
        const auto sees = [&](const Camera& camera) {
          const dvec3 p = transformPoint(glm::inverse(camera.toWorld) * caster.toWorld, position);
          const double half = camera.lens.extent().x / 2 * (camera.lens.isOrthographic ? 1 : -p.z);
          return largest(glm::abs(dvec2(p))) < half && -p.z > camera.near && -p.z < camera.far;
        };
        unseen += std::none_of(cameras.begin(), cameras.end(), sees) ? 1 : 0;
      }
    }
    CHECK(unseen == 0);
  }
}

}  // namespace
}  // namespace headlight::tests
