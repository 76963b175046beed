#pragma once

#include <map>
#include <memory>

#include "core/base/log.h"
#include "core/mesh/mesh.h"
#include "core/model/material.h"
#include "core/model/node.h"

namespace headlight {

struct Model;

/// The values of a model that a clip can change.
struct ModelState {
  const Model& model;
  /// These maps hold only the nodes and materials that were changed.
  std::map<size_t, ModelNode> nodes;
  std::map<size_t, Material> materials;
  std::vector<ModelCamera> cameras;
  std::vector<ModelLight> lights;

  const ModelNode& node(size_t index) const;
  ModelNode& changeNode(size_t index);
  Material& changeMaterial(size_t index);
};

/// How a primitive is drawn where other primitives lie in its very plane.
struct DecalRank {
  /// How many earlier surfaces it must be drawn over.
  uint8_t rank = 0;
  /// Another primitive holds the other side of some of its faces, so its fronts rank one higher than its
  /// backs.
  bool hasTwins = false;

  bool operator==(const DecalRank&) const = default;
};

/// One use of a prepared mesh. A hidden one is scaled to nothing.
struct Instance {
  std::shared_ptr<const Mesh> mesh;
  dmat4 toModel{1};
  /// There is a rank for each primitive, or null if no primitive shares a plane.
  std::shared_ptr<const std::vector<DecalRank>> decalRanks;
  size_t node = 0;

  /// The box in the model's space. It is loose for a mesh that is turned.
  Bounds box() const { return mesh->bounds.transformed(toModel * translation(mesh->origin)); }
};

/// A model at one moment.
struct ModelPose {
  std::vector<dmat4> nodeToModel;
  /// The instances are in the order of the nodes.
  std::vector<Instance> instances;
  /// Only the nodes and materials that a clip has changed.
  std::map<size_t, ModelNode> nodes;
  std::map<size_t, Material> materials;
  std::vector<ModelCamera> cameras;
  /// A hidden light has no intensity.
  std::vector<ModelLight> lights;

  Bounds bounds(const dmat4& transform = dmat4(1)) const;
};

/// How much is worked out of a mesh that is morphed or skinned. Each takes much longer than the one before.
enum class PoseDetail {
  /// The mesh stays as it is at rest.
  Nodes,
  /// The mesh has its positions and primitives, but is not prepared.
  Positions,
  Surfaces
};

/// A prepared model as its animation has it at a time in the clip, or with no time at rest. Throws InputError
/// if that takes a vertex out of the range of numbers.
ModelPose poseModel(const Model& model, std::optional<double> time, PoseDetail detail, Log& log);

/// Whether a transform scales a mesh down to nothing that can be seen, which is how files hide a part.
bool collapses(const dmat4& transform, const Mesh& mesh);

/// The tight box around a prepared mesh, whose stored positions `transform` moves.
Bounds boundsOf(const Mesh& mesh, const dmat4& transform);

}  // namespace headlight
