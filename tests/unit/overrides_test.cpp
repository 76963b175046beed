#include "core/base/text/strings.h"
#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

std::string flowOf(const Node& node) {
  std::vector<std::string> items;
  items.reserve(node.items.size());
  for (size_t i = 0; i < node.items.size(); ++i)
    items.push_back((node.isMap() ? node.keys[i].text + ": " : "") + flowOf(node.items[i]));
  return node.isScalar() ? node.text
                         : (node.isMap() ? "{" : "[") + joined(items, ", ") + (node.isMap() ? "}" : "]");
}

std::string after(std::string_view yaml, const std::string& key, const std::string& value,
                  std::string_view clears = {}) {
  Node document = parseDocument(yaml, "scene.yaml");
  Override change;
  change.key = key;
  change.value = parseFlagValue(value, "--set");
  change.clears = clears;
  applyOverrides(document, sceneKeys(), {change});
  return flowOf(document);
}

TEST_CASE("an override makes its path, and picks an item by number or by name") {
  CHECK(after("{}", "lights.0.color", "red") == "{lights: [{color: red}]}");
  CHECK(after("{image: {size: 1, samples: 4}}", "image.size", "[2, 3]") ==
        "{image: {size: [2, 3], samples: 4}}");
  CHECK(after("{lights: [{type: spot}]}", "lights.1", "{type: point}") ==
        "{lights: [{type: spot}, {type: point}]}");
  CHECK(after("{objects: [{children: [{name: a}]}]}", "objects.a.scale", "2") ==
        "{objects: [{children: [{name: a, scale: 2}]}]}");
  CHECK_THROWS_WITH_AS(after("{lights: [{type: spot}]}", "lights.2.color", "red"),
                       doctest::Contains("give 1 to add one"), InputError);
  CHECK_THROWS_WITH_AS(after("{ambient: 1}", "ambient.red", "0"), doctest::Contains("'ambient' is one value"),
                       InputError);
}

TEST_CASE("an override takes its key's rival away, in that section only") {
  CHECK(after("{lights: [{target: 1}]}", "lights.0.direction", "2") == "{lights: [{direction: 2}]}");
  CHECK(after("{objects: [{children: [{shape: box}]}]}", "objects.0.children.0.model", "a") ==
        "{objects: [{children: [{model: a}]}]}");
  CHECK(after("{shading: {shape: box}}", "shading.model", "a") == "{shading: {shape: box, model: a}}");
  CHECK(after("{objects: [{shading: a, children: [{shader: b}]}], shading: {shader: c}}", "shading.model",
              "d", "shading shader") == "{objects: [{children: [{}]}], shading: {model: d}}");
}

TEST_CASE("one object's change leaves a named material alone, and the camera's wait for it to be picked") {
  CHECK(after("{materials: {m: {diffuse: 1}}, objects: [{material: m}, {material: m}]}",
              "objects.0.material.opacity", "0") ==
        "{materials: {m: {diffuse: 1}}, objects: [{material: {diffuse: 1, opacity: 0}}, {material: m}]}");
  CHECK(after("{camera: side}", "camera.fov", "9") == "{camera: side}");
}

}  // namespace
}  // namespace headlight::tests
