#include <tiny_obj_loader.h>

#include "core/document/fields.h"
#include "core/formats/formats.h"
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

/// A corner's position, texture coordinate and normal.
using ObjVertex = std::array<float, 8>;

ObjVertex vertexOf(const vec3& p, const vec2& uv, const vec3& n) {
  return {p.x, p.y, p.z, uv.x, uv.y, n.x, n.y, n.z};
}

std::vector<ObjVertex> cornersOf(const Mesh& mesh, Topology topology) {
  std::vector<ObjVertex> corners;
  for (const Primitive& primitive : mesh.primitives) {
    if (primitive.topology != topology) continue;
    for (const uint32_t i : primitive.indices)
      corners.push_back(vertexOf(dvec3(mesh.positions[i]) + mesh.origin, mesh.uvs[i], mesh.normals[i]));
  }
  return corners;
}

std::vector<ObjVertex> cornersOf(const tinyobj::attrib_t& values,
                                 const std::vector<tinyobj::index_t>& indices) {
  const auto at = [](const std::vector<double>& numbers, int index, int width) {
    vec3 value(0);
    for (int i = 0; i < width && index >= 0; ++i)
      value[i] = static_cast<float>(numbers.at(indexIn({width, 0}, {i, index})));
    return value;
  };
  std::vector<ObjVertex> corners;
  corners.reserve(indices.size());
  for (const tinyobj::index_t& index : indices)
    corners.push_back(vertexOf(at(values.vertices, index.vertex_index, 3),
                               at(values.texcoords, index.texcoord_index, 2),
                               at(values.normals, index.normal_index, 3)));
  return corners;
}

/// A polygon may be cut along any diagonals, so its triangles are only held to its own corners.
void checkPolygons(std::span<const ObjVertex> triangles, std::span<const ObjVertex> corners,
                   const tinyobj::mesh_t& mesh) {
  for (const size_t count : mesh.num_face_vertices) {
    REQUIRE(triangles.size() >= (count - 2) * 3);
    const auto own = triangles.first((count - 2) * 3);
    CHECK((std::set(own.begin(), own.end()) ==
           std::set(corners.begin(), corners.begin() + std::ssize(own) / 3 + 2)));
    if (count == 3) CHECK(std::ranges::equal(own, corners.first(3)));
    triangles = triangles.subspan(own.size());
    corners = corners.subspan(count);
  }
  CHECK(triangles.empty());
}

std::vector<ObjVertex> segmentsOf(std::span<const ObjVertex> corners, const tinyobj::lines_t& lines) {
  std::vector<ObjVertex> ends;
  for (const int count : lines.num_line_vertices) {
    for (size_t i = 1; i < static_cast<size_t>(count); ++i)
      ends.insert(ends.end(), {corners[i - 1], corners[i]});
    corners = corners.subspan(static_cast<size_t>(count));
  }
  return ends;
}

TEST_CASE("an OBJ file has the faces and lines that tinyobjloader finds in it") {
  Random random(5);
  Log log;
  Files files;
  Assets assets(files, log);
  tinyobj::ObjReaderConfig config;
  config.triangulate = false;
  for (int round = 0; round < 200; ++round) {
    const std::string text = randomObj(random);
    CAPTURE(text);
    tinyobj::ObjReader library;
    REQUIRE(library.ParseFromString(text, "", config));
    const tinyobj::shape_t& shape = library.GetShapes().at(0);
    const Mesh mesh = *readObj({"a.obj", text, assets}).meshes[0].mesh;
    checkPolygons(cornersOf(mesh, Topology::Triangles), cornersOf(library.GetAttrib(), shape.mesh.indices),
                  shape.mesh);
    CHECK((cornersOf(mesh, Topology::Lines) ==
           segmentsOf(cornersOf(library.GetAttrib(), shape.lines.indices), shape.lines)));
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
