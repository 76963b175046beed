#include <map>
#include <numeric>

#include "core/mesh/face_block.h"
#include "core/mesh/polygons/plane_sweep.h"
#include "core/mesh/polygons/triangulate.h"
#include "core/mesh/winding.h"
#include "core/model/model.h"
#include "core/model/shapes.h"
#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

Mesh prepared(Mesh mesh, const PrepareOptions& options = {}) {
  Log log;
  Model model = Model::of(std::move(mesh));
  prepareModel(model, options, {}, log);
  return *model.meshes[0].mesh;
}

Mesh bareShape(std::string_view name, int detail) {
  Mesh mesh = *makeShape(name, detail).meshes[0].mesh;
  mesh.normals.clear();
  return mesh;
}

void turnInsideOut(Mesh& mesh) {
  forEachTriangle(mesh, [](uint32_t* corners) { std::swap(corners[0], corners[1]); });
}

void append(Mesh& mesh, const Mesh& other, const vec3& offset) {
  const auto first = static_cast<uint32_t>(mesh.positions.size());
  for (const vec3& position : other.positions) mesh.positions.push_back(position + offset);
  for (const uint32_t index : other.primitives[0].indices)
    mesh.primitives[0].indices.push_back(first + index);
  mesh.uvs.clear();
}

TEST_CASE("the triangles of any star-shaped polygon cover exactly its area") {
  Random random(1);
  for (int round = 0; round < 300; ++round) {
    const size_t count = 4 + random.below(60);
    const dmat4 pose = random.turn();
    std::vector<vec3> points;
    for (size_t i = 0; i < count; ++i) {
      const double angle =
          2 * pi * (static_cast<double>(i) + random.real(0, 0.8)) / static_cast<double>(count);
      points.emplace_back(
          transformPoint(pose, dvec3(std::cos(angle), std::sin(angle), 0) * random.real(0.2, 1)));
    }
    const auto area = [&](const vec3& a, const vec3& b, const vec3& c) {
      return glm::dot(dvec3(glm::cross(b - a, c - a)), dvec3(pose[2]));
    };
    double whole = 0;
    for (size_t i = 0; i < count; ++i) whole += area(vec3(0), points[i], points[(i + 1) % count]);

    std::vector<uint32_t> polygon(count);
    std::iota(polygon.begin(), polygon.end(), 0U);
    std::vector<uint32_t> cut((count - 2) * 3);
    triangulate(points, polygon, cut.data());
    double covered = 0;
    for (size_t i = 0; i < cut.size(); i += 3)
      covered += std::abs(area(points[cut[i]], points[cut[i + 1]], points[cut[i + 2]]));
    CHECK(covered == doctest::Approx(whole).epsilon(1e-4));
  }
}

/// By the even-odd rule.
bool isInside(const std::vector<dvec2>& outline, const dvec2& p) {
  bool inside = false;
  for (size_t i = 0; i < outline.size(); ++i) {
    const dvec2& a = outline[i];
    const dvec2& b = outline[(i + 1) % outline.size()];
    if ((a.y > p.y) != (b.y > p.y) && p.x < a.x + (p.y - a.y) / (b.y - a.y) * (b.x - a.x)) inside = !inside;
  }
  return inside;
}

/// A spiky ring, joined by a seam to a spiky hole. On a coarse grid its edges touch, overlap and cross a
/// little.
std::vector<dvec2> spikyRing(Random& random, size_t count, double grid) {
  std::vector<dvec2> outline;
  for (const double way : {1.0, -1.0}) {
    const size_t start = outline.size();
    for (size_t i = 0; i < count; ++i) {
      const double angle = way * 2 * pi * static_cast<double>(i) / static_cast<double>(count);
      const double radius = way > 0 ? random.real(0.7, 1) : random.real(0.2, 0.4);
      outline.push_back(glm::round(dvec2(std::cos(angle), std::sin(angle)) * radius / grid) * grid);
    }
    outline.push_back(outline[start]);
  }
  return outline;
}

TEST_CASE("the sweep covers each point inside an outline once, and none outside") {
  Random random(10);
  for (int round = 0; round < 90; ++round) {
    CAPTURE(round);
    const bool isCoarse = round % 3 == 0;
    const std::vector<dvec2> outline = spikyRing(random, 8 + random.below(250), isCoarse ? 1.0 / 128 : 1e-9);
    const std::vector<CornerTriple> triangles = triangulateBySweep(outline).value();
    int wrong = 0;
    for (int probe = 0; probe < 100; ++probe) {
      const dvec2 p = random.vector(1);
      const auto covers = [&](const CornerTriple& t) {
        return turn(outline[t[0]], outline[t[1]], p) > 0 && turn(outline[t[1]], outline[t[2]], p) > 0 &&
               turn(outline[t[2]], outline[t[0]], p) > 0;
      };
      if (std::count_if(triangles.begin(), triangles.end(), covers) != (isInside(outline, p) ? 1 : 0))
        ++wrong;
    }
    CHECK(wrong <= (isCoarse ? 2 : 0));
    CHECK((isCoarse || triangles.size() == outline.size() - 2));
  }
}

TEST_CASE("the sweep ends on an outline that crosses itself anywhere") {
  Random random(11);
  for (int round = 0; round < 500; ++round) {
    std::vector<dvec2> outline(3 + random.below(80));
    for (dvec2& point : outline) point = glm::round(dvec2(random.vector(round % 2 == 0 ? 3 : 1000)));
    for (const CornerTriple& t : triangulateBySweep(outline).value_or(std::vector<CornerTriple>()))
      CHECK(turn(outline.at(t[0]), outline.at(t[1]), outline.at(t[2])) > 0);
  }
}

TEST_CASE("solid shapes are closed and wound the way their normals point") {
  for (const std::string_view name : shapeNames()) {
    CAPTURE(name);
    const Mesh mesh = prepared(*makeShape(name, 24).meshes[0].mesh, {.keepWinding = true});
    CHECK(mesh.enclosure == (name == "plane" ? Enclosure::Open : Enclosure::FrontsOutside));
    float least = 1;
    forEachTriangle(mesh, [&](const uint32_t* corners) {
      least = std::min(least, glm::dot(measureFace(mesh, corners).normal, mesh.normals[corners[0]]));
    });
    CHECK(least > 0.8);
  }
}

TEST_CASE("only a mesh whose shells all face one way counts as enclosed") {
  Mesh outward = bareShape("box", 1);
  Mesh inward = outward;
  turnInsideOut(inward);
  CHECK(prepared(inward).enclosure == Enclosure::BacksOutside);

  Mesh holed = outward;
  holed.primitives[0].indices.resize(33);
  CHECK(prepared(holed).enclosure == Enclosure::Open);

  append(outward, bareShape("sphere", 8), {5, 0, 0});
  CHECK(prepared(outward).enclosure == Enclosure::FrontsOutside);
  append(outward, inward, {-5, 0, 0});
  CHECK(prepared(outward).enclosure == Enclosure::Open);
}

TEST_CASE("computed normals keep a box's edges at any scale") {
  for (const float scale : {1e-9F, 1.0F, 1e9F}) {
    Mesh box = bareShape("box", 2);
    for (vec3& position : box.positions) position *= scale;
    box = prepared(box);
    forEachTriangle(box, [&](const uint32_t* corners) {
      for (int i = 0; i < 3; ++i)
        CHECK(glm::distance(box.normals[corners[i]], measureFace(box, corners).normal) < 1e-5);
    });
  }
}

TEST_CASE("welding gives each position one vertex, numbered by first use, at any size") {
  Random random(3);
  for (const size_t count : {1U, 900U, 140'000U}) {
    std::vector<vec3> corners(count * 3);
    for (vec3& corner : corners)
      corner = glm::round(random.vector(1 + std::cbrt(count) / 2));  // Some are −0.
    const Mesh mesh = weldTriangles(count, [&](size_t first, std::span<vec3> wanted) {
      std::copy_n(&corners[first * 3], wanted.size(), wanted.begin());
    });
    std::map<std::tuple<float, float, float>, uint32_t> numbers;
    std::vector<uint32_t> expected;
    expected.reserve(corners.size());
    for (const vec3& p : corners)
      expected.push_back(numbers.try_emplace({p.x, p.y, p.z}, numbers.size()).first->second);
    CHECK((mesh.primitives[0].indices == expected));
    CHECK(mesh.positions.size() == numbers.size());
    CHECK(mesh.positions[expected.back()] == corners.back());
  }
}

TEST_CASE("a one-ring is called smooth only if all its faces are within half the crease") {
  Random random(4);
  Mesh sheet = prepared(*makeShape("plane", 40).meshes[0].mesh);
  for (vec3& position : sheet.positions) position += random.vector(0.02 * (position.x + 0.5));
  const PositionRemap remap = remapPositions(sheet);
  const VertexAdjacency adjacency = measureAdjacency(sheet, remap, 40);
  std::vector<float> exact(remap.size(), 1);
  forEachTriangle(sheet, [&](const uint32_t* corners) {
    for (const uint32_t vertex : std::span(corners, 3))
      exact[vertex] =
          std::min(exact[vertex], glm::dot(measureFace(sheet, corners).normal, adjacency.normals[vertex]));
  });
  const float smooth = std::cos(glm::radians(20.0F));
  CHECK(std::count(adjacency.agreement.begin(), adjacency.agreement.end(), 1) > 100);
  for (size_t i = 0; i < exact.size(); ++i)
    CHECK((adjacency.agreement[i] == exact[i] || (adjacency.agreement[i] == 1 && exact[i] > smooth)));
}

TEST_CASE("a sphere comes out smooth across its seam however its faces are wound") {
  Random random(2);
  Mesh sphere = bareShape("sphere", 48);
  forEachTriangle(sphere, [&](uint32_t* corners) {
    if (random.below(3) == 0) std::swap(corners[0], corners[1]);
  });
  sphere = prepared(sphere);
  CHECK(sphere.enclosure == Enclosure::FrontsOutside);
  for (size_t i = 0; i < sphere.positions.size(); ++i)
    CHECK(glm::dot(sphere.normals[i], sphere.positions[i]) > 0.998);
}

}  // namespace
}  // namespace headlight::tests
