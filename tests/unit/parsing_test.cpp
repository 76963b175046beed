#include "core/document/fields.h"
#include "core/formats/obj/obj.h"
#include "core/model/model.h"
#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

std::string randomObj(Random& random) {
  std::string text;
  const size_t count = 3 + random.below(20);
  for (size_t i = 0; i < count; ++i) {
    const dvec3 v = random.vector(100);
    text +=
        fmt::format("v {:.5f} {:e} {:g}\nvt {:.3f} {:.3f}\nvn {:.2f} 1 0\n", v.x, v.y, v.z, v.y, v.x, v.z);
  }
  for (size_t face = 0; face < count; ++face) {
    text += random.below(5) == 0 ? "l" : "f";
    const size_t form = random.below(4);
    for (size_t corner = 0, corners = 3 + random.below(4); corner < corners; ++corner) {
      const auto index = [&] {
        return fmt::format("{}{}", random.below(2) == 0 ? "" : "-", 1 + random.below(count));
      };
      text += " " + index();
      if (form > 0) text += "/" + (form == 2 ? "" : index());
      if (form > 1) text += "/" + index();
    }
    text += '\n';
  }
  return text;
}

TEST_CASE("both routes through an OBJ file give the same mesh") {
  Random random(5);
  Log log;
  Files files;
  Assets assets(files, log);
  for (int round = 0; round < 200; ++round) {
    const std::string text = randomObj(random);
    const Mesh direct = *readObjBy(ObjRoute::Direct, {"a.obj", text, assets}).meshes[0].mesh;
    const Mesh library = *readObjBy(ObjRoute::Tinyobjloader, {"a.obj", text, assets}).meshes[0].mesh;
    CHECK((direct.positions == library.positions));
    CHECK((direct.normals == library.normals));
    CHECK((direct.uvs == library.uvs));
    REQUIRE(direct.primitives.size() == library.primitives.size());
    for (size_t i = 0; i < direct.primitives.size(); ++i)
      CHECK((direct.primitives[i].indices == library.primitives[i].indices));
  }
}

TEST_CASE("a damaged OBJ file gives a sound model, or an error that names it") {
  Random random(6);
  Log log;
  Files files;
  Assets assets(files, log);
  for (int round = 0; round < 1000; ++round) {
    const std::string text = random.damaged(randomObj(random));
    try {
      Model model = readObj({"a.obj", text, assets});
      prepareModel(model, {}, {"a.obj"}, log);
      const Mesh& mesh = *model.meshes[0].mesh;
      for (const Primitive& primitive : mesh.primitives)
        CHECK(*std::max_element(primitive.indices.begin(), primitive.indices.end()) < mesh.positions.size());
    } catch (const InputError& error) {
      CHECK(std::string_view(error.what()).starts_with("a.obj:"));
    }
  }
}

TEST_CASE("a damaged document parses, or gives an error that names it") {
  Random random(7);
  const std::string sound = "a: &x {b: [1, 2], c: \"d\"}\ne:\n  - *x\n  - <<: *x\n    f: 'g'\n# h\n";
  for (int round = 0; round < 2000; ++round) {
    try {
      const Node document = parseDocument(random.damaged(sound), "a.yaml");
      CHECK((!document.isMap() || document.keys.size() == document.items.size()));
    } catch (const InputError& error) {
      CHECK(std::string_view(error.what()).starts_with("a.yaml:"));
    }
  }
}

TEST_CASE("expressions follow the usual rules") {
  const auto at = [](const char* text, double time) {
    return Quantity(parseFlagValue(text, "flag"), {}).at(time);
  };
  CHECK(at("1 + 2*t", 3) == 7);
  CHECK(at("-t^2", 3) == -9);
  CHECK(at("2^3^2", 0) == 512);
  CHECK(at("sin (pi/2) + max(t, 1)", 4) == doctest::Approx(5));
  CHECK(at("mod(-1, 4) + floor(t) + 7 % 4", 2.5) == 8);
  CHECK(at("t < 1 ? 2 : 3", 0) == 2);
  CHECK(at("log(exp(2))", 0) == doctest::Approx(2));
  CHECK_THROWS_AS(at("0,5", 0), InputError);
  CHECK_THROWS_AS(at("1/t", 0), InputError);
  CHECK_THROWS_AS(at("", 0), InputError);
}

}  // namespace
}  // namespace headlight::tests
