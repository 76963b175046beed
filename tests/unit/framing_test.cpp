#include "core/model/model.h"
#include "core/shots/shot_list.h"
#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

/// Random points of any size, shape and place, under a random camera.
Scene randomScene(Random& random) {
  const double scale = std::pow(10, random.real(-6, 4));
  const dmat4 pose = translation(random.vector(scale * 50)) * random.turn() * scaling(random.vector(scale));
  Mesh mesh{.primitives = {{.topology = Topology::Points}}};
  for (uint32_t i = 0; i < 30; ++i) {
    mesh.positions.emplace_back(transformPoint(pose, random.vector(1)));
    mesh.primitives[0].indices.push_back(i);
  }
  Model model = Model::of(mesh);
  Log log;
  prepareModel(model, {}, {}, log);
  Scene scene{.settings = {.size = ivec2(50 + random.below(1000), 50 + random.below(1000))}};
  scene.objects.push_back({.model = std::make_shared<const Model>(model)});
  scene.camera.azimuth = random.real(-360, 360);
  scene.camera.elevation =
      random.below(4) == 0 ? -90.0 + 180.0 * static_cast<double>(random.below(2)) : random.real(-90, 90);
  scene.camera.orthographic = random.below(3) == 0;
  scene.camera.fov = random.real(5, 50);
  return scene;
}

/// Where the points land: x and y from −1 to 1 across the picture, z from 0 at `near` to 1 at `far`.
Bounds projected(const Frame& frame) {
  const Camera& camera = frame.camera;
  Bounds box;
  for (const vec3& position : frame.draws[0].mesh->positions) {
    const dvec3 p = transformPoint(glm::inverse(camera.toWorld) * frame.draws[0].toWorld, position);
    const double half = camera.lens.extent().y / 2 * (camera.lens.isOrthographic ? 1 : -p.z);
    box.add({p.x / half / frame.settings.aspect(), p.y / half,
             (-p.z - camera.near) / (camera.far - camera.near)});
  }
  return box;
}

TEST_CASE("a still is centred, 90% filled and never cut") {
  Random random(3);
  for (int round = 0; round < 500; ++round) {
    CAPTURE(round);
    const Bounds box = projected(ShotList(randomScene(random), {Shot()}).frame(0));
    CHECK(largest(dvec2(box.size())) / 2 == doctest::Approx(0.9).epsilon(0.001));
    CHECK(largest(glm::abs(dvec2(box.centre()))) < 0.02);
    CHECK(box.min.z > 0);
    CHECK(box.max.z < 1);
  }
}

TEST_CASE("an orbit keeps one distance, and its tightest frame is 90% filled") {
  Random random(4);
  for (int round = 0; round < 100; ++round) {
    CAPTURE(round);
    const Scene scene = randomScene(random);
    const ShotList shots(scene, sequenceShots(scene, 12, {}));
    const dvec3 centre = scene.objects[0].model->rest.bounds().centre();
    const Camera first = shots.frame(0).camera;
    Bounds all;
    for (size_t i = 0; i < shots.size(); ++i) {
      const Frame frame = shots.frame(i);
      all.add(projected(frame));
      CHECK(glm::distance(frame.camera.position(), centre) / glm::distance(first.position(), centre) ==
            doctest::Approx(1));
      CHECK(frame.camera.lens == first.lens);
    }
    CHECK(largest(dvec2(glm::max(all.max, -all.min))) == doctest::Approx(0.9).epsilon(0.001));
    CHECK(all.min.z > 0);
    CHECK(all.max.z < 1);
  }
}

}  // namespace
}  // namespace headlight::tests
