#include "core/render/realtime/surface/surface_program.h"
#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

TEST_CASE("a program looks up only the maps that it reads, and an image that several share once") {
  const auto image = [] { return std::make_shared<const TextureImage>(Image(ivec2(1), false)); };
  Material material;
  const auto packed = image();
  for (const Parameter parameter : {Parameter("occlusion"), Parameter("roughness"), Parameter("metallic")})
    material.setMap(parameter, {packed});
  for (const Parameter parameter : {Parameter("diffuse"), Parameter("specular"), Parameter("normal"),
                                    Parameter("opacity"), Parameter("clearcoat")})
    material.setMap(parameter, {image()});
  const auto lookups = [&](const SurfaceFiles& files) {
    std::vector<Lookup> found;
    files.materialLayout().layOutMaps({material}, {}, found);
    return found.size();
  };
  CHECK(lookups({.model = shadingModel("pbr")}) == 3);      // Diffuse, normal, and the shared one.
  CHECK(lookups({.model = shadingModel("gouraud")}) == 2);  // Diffuse and specular.
  material.set("clearcoat", 1);
  CHECK(lookups({.model = shadingModel("pbr"), .lobes = material.lobes()}) == 4);
  CHECK(lookups({.output = Output::Depth}) == 0);
  CHECK(lookups({.output = Output::Depth, .readsAlpha = true}) == 2);
}

}  // namespace
}  // namespace headlight::tests
