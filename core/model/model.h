#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/mesh/mesh.h"
#include "core/model/material.h"

namespace headlight {

struct Instance {
  size_t mesh = 0;
  dmat4 toModel{1};
};

struct ModelCamera {
  /// Its node's name, its own, and its number.
  std::vector<std::string> names;
  /// It looks down its −Z, with +Y up.
  dmat4 toModel{1};
  double fovDegrees = 0;
  /// Set for an orthographic camera.
  std::optional<double> height;
  /// Width over height, if the file says.
  std::optional<double> aspect;
};

/// A light that a glTF file brings. It shines down its −Z.
struct ModelLight {
  enum class Kind { Directional, Point, Spot };

  Kind kind = Kind::Point;
  dmat4 toModel{1};
  /// sRGB.
  vec3 color{1};
  /// As a scene's lights count it, at distance 1.
  double intensity = 1;
  double innerDegrees = 0;
  double outerDegrees = 45;
};

/// What a model file or a built-in shape holds, in the file's own coordinates.
struct Model {
  std::vector<Mesh> meshes;
  std::vector<Material> materials;
  std::vector<Instance> instances;
  std::vector<ModelCamera> cameras;
  std::vector<ModelLight> lights;
  /// The format says which side is the front and what normals mean, so neither is second-guessed.
  bool isExact = false;

  /// A model of one mesh, with a default material if none is given.
  static Model of(Mesh mesh, std::vector<Material> materials = {});

  /// As drawn, with instances counted.
  size_t count(Primitive primitive) const;
  size_t partCount() const;
  Bounds bounds(const dmat4& transform = dmat4(1)) const;
};

/// Whether a transform scales a mesh down to nothing that can be seen, which is how files hide a part.
bool collapses(const dmat4& transform, const Mesh& mesh);

/// The tight box around a prepared mesh, whose stored positions `transform` moves.
Bounds boundsOf(const Mesh& mesh, const dmat4& transform);

}  // namespace headlight
