#include "core/render/realtime/surface/draw_list.h"

#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

Culling cullingOf(const std::string& scene, Sides sides = Sides::AsMaterialsSay) {
  const Frame frame = frameOf(scene);
  const DrawList list = makeDrawList(frame, View(frame.camera), sides);
  return (list.opaque.empty() ? list.translucent : list.opaque).at(0).culling;
}

TEST_CASE("backs are culled only where they cannot be seen, or the material hides them") {
  CHECK(cullingOf("objects: [{shape: box}]") == Culling::Backs);
  CHECK(cullingOf("objects: [{shape: plane}]") == Culling::None);
  CHECK(cullingOf("objects: [{shape: box, material: {opacity: 0.5}}]") == Culling::None);
  CHECK(cullingOf("{objects: [{shape: box}], camera: {position: [0, 0, 0.2]}}") == Culling::None);
  // The box's front is 2.5 from the camera.
  CHECK(cullingOf("{objects: [{shape: box}], camera: {position: [0, 0, 3], near: 2.4}}") == Culling::Backs);
  CHECK(cullingOf("{objects: [{shape: box}], camera: {position: [0, 0, 3], near: 2.6}}") == Culling::None);
  CHECK(cullingOf("objects: [{shape: plane, material: {sides: front}}]") == Culling::Backs);
  CHECK(cullingOf("objects: [{shape: plane, material: {sides: front}}]", Sides::Both) == Culling::None);
}

TEST_CASE("opaque items keep the scene's order, and translucent ones go by their looks") {
  const Frame frame =
      frameOf(R"(objects: [{shape: box, material: {opacity: 0.7}}, {shape: box, scale: [-1, 1, 1]},
      {shape: box, material: {opacity: 0.3}}, {shape: box, scale: [-1, -1, 1]}])");
  const DrawList list = makeDrawList(frame, View(frame.camera));
  REQUIRE(list.opaque.size() == 2);
  REQUIRE(list.translucent.size() == 2);
  CHECK(list.opaque[0].draw->object == 1);
  CHECK(list.opaque[0].isMirrored);
  CHECK_FALSE(list.opaque[1].isMirrored);
  CHECK(list.translucent[0].draw->object == 2);
  CHECK(list.translucent[1].draw->object == 0);
}

}  // namespace
}  // namespace headlight::tests
