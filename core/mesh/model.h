#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/mesh/material.h"
#include "core/mesh/mesh.h"

namespace headlight {

struct Instance {
  size_t mesh = 0;
  dmat4 toModel{1};
};

/// What a model file or a built-in shape holds, in the file's own coordinates.
struct Model {
  std::vector<Mesh> meshes;
  std::vector<Material> materials;
  std::vector<Instance> instances;
  /// The format says which side is the front and what normals mean, so neither is second-guessed.
  bool isExact = false;

  /// A model of one mesh, with a default material if none is given.
  static Model of(Mesh mesh, std::vector<Material> materials = {});

  /// As drawn, with instances counted.
  size_t count(Primitive primitive) const;
  Bounds bounds(const dmat4& transform = dmat4(1)) const;
};

/// The tight box around a prepared mesh, whose stored positions `transform` moves.
Bounds boundsOf(const Mesh& mesh, const dmat4& transform);

}  // namespace headlight
