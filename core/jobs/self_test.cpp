#include "core/jobs/self_test.h"

#include "core/model/model.h"
#include "core/model/shapes.h"

namespace headlight {

void runSelfTest(Engine& engine) {
  Log log;
  Model sphere = makeShape("sphere", 0);
  prepareModel(sphere, {}, {}, log);
  sphere.materials[0].set("diffuse", vec3(1, 0.6, 0.2));
  sphere.materials[0].set("specular", vec3(0));
  Scene scene{.settings = {.size = ivec2(65), .background = {0, 0, 1, 1}}};
  scene.objects.push_back({.model = std::make_shared<const Model>(std::move(sphere))});
  scene.lights.push_back({.space = SceneLight::Space::Camera});

  // The centre faces the light, so it has the material's colour.
  const Image picture = engine.draw(ShotList(std::move(scene), {Shot()}).take(0), log);
  const glm::ivec4 centre(picture.at(32, 32));
  if (largest(glm::abs(centre - glm::ivec4(255, 153, 51, 255))) > 2 ||
      picture.at(0, 0) != Pixel(0, 0, 255, 255)) {
    throw MachineError(
        "the test picture is wrong: its centre is ({}, {}, {}), not (255, 153, 51); try --device cpu, or "
        "update the driver",
        centre.r, centre.g, centre.b);
  }
}

}  // namespace headlight
