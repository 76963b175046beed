#include "core/model/shapes.h"

#include <array>
#include <functional>

namespace headlight {
namespace {

struct SurfacePoint {
  dvec3 position;
  dvec3 normal;
  dvec2 uv;
};

/// Adds a grid over the unit square. Its front is the side from which u runs right and v up.
void addGrid(Mesh& mesh, int columns, int rows, const std::function<SurfacePoint(dvec2)>& surface) {
  const auto first = static_cast<uint32_t>(mesh.positions.size());
  for (int row = 0; row <= rows; ++row) {
    for (int column = 0; column <= columns; ++column) {
      const SurfacePoint point = surface(dvec2(column, row) / dvec2(columns, rows));
      mesh.positions.emplace_back(point.position);
      mesh.normals.emplace_back(point.normal);
      mesh.uvs.emplace_back(point.uv);
    }
  }
  std::vector<uint32_t>& indices = mesh.primitives[0].indices;
  const auto addTriangle = [&](uint32_t a, uint32_t b, uint32_t c) {
    const std::vector<vec3>& p = mesh.positions;
    if (p[a] != p[b] && p[b] != p[c] && p[c] != p[a]) indices.insert(indices.end(), {a, b, c});
  };
  const auto stride = static_cast<uint32_t>(columns + 1);
  for (uint32_t row = 0; row < static_cast<uint32_t>(rows); ++row) {
    for (uint32_t corner = first + row * stride; corner + 1 < first + (row + 1) * stride; ++corner) {
      addTriangle(corner, corner + 1, corner + stride + 1);
      addTriangle(corner, corner + stride + 1, corner + stride);
    }
  }
}

/// Sine and cosine of a fraction of a turn, exact at each quarter so that seams and poles close.
dvec2 circle(double turns) {
  const dvec2 point(std::sin(2 * pi * turns), std::cos(2 * pi * turns));
  return std::floor(turns * 4) == turns * 4 ? glm::round(point) : point;
}

/// Away from the Y axis: the seam u = 0 is at the back, and the middle of a texture faces +Z.
dvec3 outwards(double u) {
  return {-circle(u).x, 0, -circle(u).y};
}

constexpr dvec3 upwards(0, 1, 0);

void addSquare(Mesh& mesh, int detail, const dvec3& right, const dvec3& up, double offset) {
  const dvec3 normal = glm::cross(right, up);
  addGrid(mesh, detail, detail, [&](dvec2 uv) {
    return SurfacePoint{right * (uv.x - 0.5) + up * (uv.y - 0.5) + normal * offset, normal, uv};
  });
}

/// A cap of radius 1/2 at the top (side 1) or the bottom (side −1).
void addCap(Mesh& mesh, int detail, double side) {
  addGrid(mesh, detail, 1, [&](dvec2 uv) {
    const dvec3 position = (outwards(uv.x) * (side > 0 ? 1 - uv.y : uv.y) + upwards * side) / 2.0;
    return SurfacePoint{position, upwards * side, dvec2(position.x, -side * position.z) + 0.5};
  });
}

void sphere(Mesh& mesh, int detail) {
  addGrid(mesh, detail, std::max(2, detail / 2), [](dvec2 uv) {
    const dvec2 latitude = circle(uv.y / 2);
    const dvec3 point = outwards(uv.x) * latitude.x - upwards * latitude.y;
    return SurfacePoint{point, point, uv};
  });
}

void box(Mesh& mesh, int detail) {
  for (const double turns : {0.0, 0.25, 0.5, 0.75}) addSquare(mesh, detail, outwards(turns), upwards, 0.5);
  for (const double side : {-1.0, 1.0}) addSquare(mesh, detail, {1, 0, 0}, {0, 0, side}, 0.5);
}

void plane(Mesh& mesh, int detail) {
  addSquare(mesh, detail, {1, 0, 0}, {0, 0, -1}, 0);
}

void cylinder(Mesh& mesh, int detail) {
  addGrid(mesh, detail, 1, [](dvec2 uv) {
    return SurfacePoint{outwards(uv.x) / 2.0 + upwards * (uv.y - 0.5), outwards(uv.x), uv};
  });
  addCap(mesh, detail, 1);
  addCap(mesh, detail, -1);
}

void cone(Mesh& mesh, int detail) {
  // Several rings, or the normals would shear visibly on the way to the tip.
  addGrid(mesh, detail, std::max(1, detail / 8), [](dvec2 uv) {
    return SurfacePoint{outwards(uv.x) * (1 - uv.y) / 2.0 + upwards * (uv.y - 0.5),
                        glm::normalize(outwards(uv.x) + upwards / 2.0), uv};
  });
  addCap(mesh, detail, -1);
}

void torus(Mesh& mesh, int detail) {
  addGrid(mesh, detail, std::max(3, detail / 2), [](dvec2 uv) {
    const dvec3 normal = -outwards(uv.x) * circle(uv.y).y - upwards * circle(uv.y).x;
    return SurfacePoint{outwards(uv.x) * 0.7 + normal * 0.3, normal, uv};
  });
}

/// A tube along the (2, 3) torus knot, which faces +Z.
void knot(Mesh& mesh, int detail) {
  const auto spine = [](double u) {
    return dvec3(circle(2 * u) * (2 + circle(3 * u).y), -1.2 * circle(3 * u).x) * 0.28;
  };
  addGrid(mesh, detail * 4, std::max(3, detail / 2), [&](dvec2 uv) {
    const double u = uv.x < 1 ? uv.x : 0;
    const dvec3 along = glm::normalize(spine(u + 1e-4) - spine(u - 1e-4));
    const dvec3 across = glm::normalize(glm::cross(along, dvec3(0, 0, 1)));
    const dvec3 normal = across * circle(uv.y).y + glm::cross(across, along) * circle(uv.y).x;
    return SurfacePoint{spine(u) + normal * 0.16, normal, uv};
  });
}

struct Shape {
  std::string_view name;
  void (*build)(Mesh&, int);
  int defaultDetail;
  int leastDetail;
  /// At a high detail, its triangles are about this many times the detail's square.
  double density;

  int detailFor(int wanted) const { return wanted == 0 ? defaultDetail : std::max(wanted, leastDetail); }
};

constexpr auto shapes = std::to_array<Shape>({{"sphere", sphere, 96, 3, 1},
                                              {"box", box, 1, 1, 12},
                                              {"plane", plane, 1, 1, 2},
                                              {"cylinder", cylinder, 96, 3, 0},
                                              {"cone", cone, 96, 3, 0.25},
                                              {"torus", torus, 96, 3, 1},
                                              {"knot", knot, 64, 3, 4}});

const Shape& shapeNamed(std::string_view name) {
  return *std::find_if(shapes.begin(), shapes.end(), [&](const Shape& shape) { return shape.name == name; });
}

}  // namespace

std::vector<std::string_view> shapeNames() {
  std::vector<std::string_view> names(shapes.size());
  std::transform(shapes.begin(), shapes.end(), names.begin(), [](const Shape& shape) { return shape.name; });
  return names;
}

size_t shapeTriangles(std::string_view name, int detail) {
  const Shape& shape = shapeNamed(name);
  return static_cast<size_t>(shape.density * std::pow(shape.detailFor(detail), 2));
}

Model makeShape(std::string_view name, int detail) {
  const Shape& shape = shapeNamed(name);
  Mesh mesh;
  mesh.primitives.emplace_back();
  shape.build(mesh, shape.detailFor(detail));
  Model model = Model::of(std::move(mesh));
  model.isExact = true;
  // Repeating from top to bottom would bleed each pole into the other.
  if (name == "sphere") model.materials[0].sampler.wrapV = Wrap::Clamp;
  return model;
}

}  // namespace headlight
