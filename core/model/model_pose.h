#pragma once

#include <memory>

#include "core/base/log.h"
#include "core/mesh/mesh.h"
#include "core/model/clip.h"

namespace headlight {

struct Model;

/// One use of a prepared mesh.
struct Instance {
  std::shared_ptr<const Mesh> mesh;
  dmat4 toModel{1};
  /// For each part, how many earlier surfaces in its own plane it must be drawn over. Null if none for all.
  std::shared_ptr<const std::vector<uint8_t>> decalLayers;
};

/// A model at one moment.
struct ModelPose {
  std::vector<dmat4> nodeToModel;
  /// In the order of the nodes.
  std::vector<Instance> instances;

  Bounds bounds(const dmat4& transform = dmat4(1)) const;
};

/// Moves a prepared model's nodes as the clip has them at `time`, and morphs and skins its meshes to follow.
/// Throws InputError if that takes a vertex out of the range of numbers.
ModelPose poseModel(const Model& model, const Clip& clip, double time, Log& log);

/// Whether a transform scales a mesh down to nothing that can be seen, which is how files hide a part.
bool collapses(const dmat4& transform, const Mesh& mesh);

/// The tight box around a prepared mesh, whose stored positions `transform` moves.
Bounds boundsOf(const Mesh& mesh, const dmat4& transform);

}  // namespace headlight
