#include "core/model/model.h"

namespace headlight {
namespace {

bool keepsBoxesTight(const dmat4& transform) {
  for (int row = 0; row < 3; ++row) {
    const dvec3 weights = glm::abs(dvec3(transform[0][row], transform[1][row], transform[2][row]));
    if (weights.x + weights.y + weights.z > largest(weights) * (1 + 1e-12)) return false;
  }
  return true;
}

}  // namespace

Model Model::of(Mesh mesh, std::vector<Material> materials) {
  Model model;
  model.meshes.push_back(std::move(mesh));
  model.materials = std::move(materials);
  if (model.materials.empty()) model.materials.emplace_back();
  model.instances.emplace_back();
  return model;
}

size_t Model::count(Primitive primitive) const {
  size_t total = 0;
  for (const Instance& instance : instances) total += meshes[instance.mesh].count(primitive);
  return total;
}

size_t Model::partCount() const {
  size_t total = 0;
  for (const Instance& instance : instances) total += meshes[instance.mesh].parts.size();
  return total;
}

Bounds Model::bounds(const dmat4& transform) const {
  Bounds box;
  for (const Instance& instance : instances) {
    const Mesh& mesh = meshes[instance.mesh];
    if (!collapses(instance.toModel, mesh))
      box.add(boundsOf(mesh, transform * instance.toModel * translation(mesh.origin)));
  }
  return box;
}

bool collapses(const dmat4& transform, const Mesh& mesh) {
  const dmat3 m(transform);
  const double size = largest(glm::max(glm::abs(m[0]), glm::max(glm::abs(m[1]), glm::abs(m[2]))));
  const auto spansPlane = [&](int a, int b) { return glm::cross(m[a] / size, m[b] / size) != dvec3(0); };
  if (size == 0) return true;
  if (spansPlane(0, 1) || spansPlane(1, 2) || spansPlane(2, 0)) return false;
  // Squeezed into a line, faces vanish, while points and lines do not.
  return mesh.count(Primitive::Points) + mesh.count(Primitive::Lines) == 0;
}

Bounds boundsOf(const Mesh& mesh, const dmat4& transform) {
  if (keepsBoxesTight(transform)) return mesh.bounds.transformed(transform);
  Bounds box;
  for (const vec3& position : mesh.positions) box.add(transformPoint(transform, position));
  return box;
}

}  // namespace headlight
