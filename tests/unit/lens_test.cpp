#include "core/jobs/engine.h"
#include "core/shots/framing.h"
#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

constexpr Lens offCentre{.focalLength = {200, 100}, .principalPoint = {20, 30}, .size = {64, 48}};

TEST_CASE("a lens is the pinhole model: x = fx X / Z + cx") {
  Random random(21);
  for (const bool isOrthographic : {false, true}) {
    Lens lens = offCentre;
    lens.isOrthographic = isOrthographic;
    for (int round = 0; round < 50; ++round) {
      const dvec3 point(dvec2(random.vector(3)), -random.real(1, 9));
      const double depth = isOrthographic ? 1 : -point.z;
      const dvec2 pixel(200 * point.x / depth + 20, -100 * point.y / depth + 30);
      const dvec4 clip = lens.projection(1, 9) * dvec4(point, 1);
      CHECK(glm::distance((dvec2(clip) / clip.w + 1.0) / 2.0 * lens.size, pixel) < 1e-9);
      CHECK(std::abs(clip.z) < clip.w);
      CHECK(glm::distance(lens.planePointAt(pixel) * depth, dvec2(point)) < 1e-9);
    }
  }
}

TEST_CASE("a resized lens keeps its view") {
  const Lens twice = offCentre.resized({128, 96});
  CHECK(twice.focalLength == dvec2(400, 200));
  CHECK(twice.principalPoint == dvec2(40, 60));
}

TEST_CASE("framing and the renderer follow a lens that is off centre") {
  // At depth 10, the square covers x from 20 + 200 · 0.05 to 20 + 200 · 0.15, and y from 30 − 100 · 0.1
  // to 30.
  Frame frame = frameOf(
      R"({image: {size: [64, 48], background: black}, lights: [], camera: {position: [0, 0, 10], target: [0, 0, 0]},
      objects: [{shape: plane, rotation: [90, 0, 0], position: [1, 0.5, 0], material: {diffuse: 1}}]})");
  frame.camera.lens = offCentre;
  Log quiet;
  const Image picture = Engine({}).draw({frame}, quiet);
  int wrong = 0;
  for (int y = 0; y < 48; ++y) {
    for (int x = 0; x < 64; ++x)
      wrong += picture.at(x, y).r != (x >= 30 && x < 50 && y >= 20 && y < 30 ? 255 : 0) ? 1 : 0;
  }
  CHECK(wrong == 0);

  const std::vector<Placement> placed = {frame.draws[0]};
  for (const auto& [centre, fits] : {std::pair(33.0, true), {35.0, false}, {-9.0, true}, {-11.0, false}}) {
    frame.camera.lens.principalPoint.x = centre;
    CHECK(fitsInside(frame.camera, placed) == fits);
  }
}

}  // namespace
}  // namespace headlight::tests
