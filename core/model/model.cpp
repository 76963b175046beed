#include "core/model/model.h"

#include "core/base/limits.h"
#include "core/base/parallel.h"
#include "core/model/decals.h"

namespace headlight {
namespace {

template <typename Measure>
size_t sumOverUses(const Model& model, const Measure& measure) {
  std::vector<size_t> measures;
  measures.reserve(model.meshes.size());
  for (const ModelMesh& each : model.meshes) measures.push_back(measure(*each.mesh));
  size_t total = 0;
  for (const ModelNode& node : model.nodes) {
    for (const size_t mesh : node.meshes) total += measures[mesh] * std::max<size_t>(node.copies.size(), 1);
  }
  return total;
}

/// Joints do not count, since a rope's chain of bones may be far longer than any nest of groups.
void checkNesting(const Model& model, const Location& where) {
  std::vector<int> depths(model.nodes.size(), 1);
  for (const Skin& skin : model.skins) {
    for (const Skin::Joint& joint : skin.joints) depths[joint.node] = 0;
  }
  for (size_t i = 0; i < depths.size(); ++i) {
    if (const std::optional<size_t> parent = model.nodes[i].parent) depths[i] += depths[*parent];
    if (depths[i] > limits::nesting)
      throw InputError(where, "the nesting of its groups passes the limit of {} levels; flatten it",
                       limits::nesting);
  }
}

}  // namespace

dmat4 standingUp(Axis up) {
  dmat4 turn(1);
  if (up == Axis::X || up == Axis::MinusX) turn = rotation(2, up == Axis::X ? 90 : -90);
  if (up == Axis::Z || up == Axis::MinusZ) turn = rotation(0, up == Axis::Z ? -90 : 90);
  if (up == Axis::MinusY) turn = rotation(0, 180);
  for (int column = 0; column < 3; ++column) turn[column] = glm::round(turn[column]);
  return turn;
}

Model Model::of(Mesh mesh, std::vector<Material> materials) {
  Model model;
  model.nodes.emplace_back().meshes = {model.addMesh(std::move(mesh))};
  model.materials = std::move(materials);
  if (model.materials.empty()) model.materials.emplace_back();
  return model;
}

size_t Model::addMesh(Mesh mesh) {
  meshes.emplace_back().mesh = std::make_shared<Mesh>(std::move(mesh));
  return meshes.size() - 1;
}

size_t Model::addNode(std::optional<size_t> parent, const dmat4& transform, const Location& file) {
  if (nodes.size() >= limits::instances)
    throw InputError(file, "its instances pass the limit of {}; split it", limits::instances);
  ModelNode& node = nodes.emplace_back();
  node.parent = parent;
  node.transform = transform;
  return nodes.size() - 1;
}

size_t Model::count(Topology topology) const {
  return sumOverUses(*this, [&](const Mesh& mesh) { return mesh.count(topology); });
}

size_t Model::primitiveCount() const {
  return sumOverUses(*this, [](const Mesh& mesh) { return mesh.primitives.size(); });
}

bool Model::hasUvs() const {
  return std::ranges::any_of(meshes, [](const ModelMesh& each) { return !each.mesh->uvs.empty(); });
}

bool Model::hasSplats() const {
  return std::ranges::any_of(meshes, [](const ModelMesh& each) { return each.mesh->gaussians != nullptr; });
}

void checkDrawnPrimitives(size_t count, const Location& where) {
  if (count <= limits::drawnPrimitives) return;
  throw InputError(where,
                   "with every instance counted, its parts pass the limit of {}; merge them, or split it",
                   limits::drawnPrimitives);
}

void prepareModel(Model& model, const PrepareOptions& options, const Location& where, Log& log) {
  checkNesting(model, where);
  checkDrawnPrimitives(model.primitiveCount(), where);
  const size_t triangles = model.count(Topology::Triangles);
  const size_t strokes = model.count(Topology::Lines) + model.count(Topology::Points) +
                         sumOverUses(model, std::mem_fn(&Mesh::splatCount));
  if (triangles + strokes == 0) {
    if (const int line = model.meshes.empty() ? 0 : model.meshes[0].mesh->lineOfBadVertex)
      throw InputError({where.file, line}, "a vertex is infinite or not a number; correct it");
    throw InputError(
        where, "there are no faces, lines or points in it; {}",
        log.losses().empty() ? "export it again with its geometry" : "mend what the warnings name");
  }
  if (triangles == 0 && model.count(Topology::Points) == strokes)
    log.note(where, "there are no faces, so it is drawn as points");
  if (triangles > limits::triangles) {
    throw InputError(where, "it has {} triangles, past the limit of {}; simplify it", triangles,
                     limits::triangles);
  }
  if (strokes > limits::vertices) {
    throw InputError(where, "it has {} points and lines, past the limit of {}; thin it out", strokes,
                     limits::vertices);
  }
  model.where = where;
  model.options = options;
  if (model.isFlatWithoutNormals) model.options.creaseDegrees = options.creaseDegrees.value_or(0);
  parallelFor(model.meshes.size(), [&](size_t i) {
    if (model.meshes[i].isRigid) prepareMesh(*model.meshes[i].mesh, model.options, model.isExact, where, log);
  });
  model.rest = poseModel(model, std::nullopt, PoseDetail::Surfaces, log);
  rankDecals(model.rest.instances);
}

}  // namespace headlight
