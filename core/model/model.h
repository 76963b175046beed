#pragma once

#include "core/base/error.h"
#include "core/mesh/prepare.h"
#include "core/model/animation.h"
#include "core/model/deformation.h"
#include "core/model/material.h"
#include "core/model/model_pose.h"

namespace headlight {

struct Skin {
  struct Joint {
    size_t node = 0;
    dmat4 inverseBind{1};
  };
  std::vector<Joint> joints;
  /// If set, the posed mesh also follows its own node, and this takes it into that node's space.
  std::optional<dmat4> toNode;
};

struct ModelMesh {
  /// A rigid mesh is prepared with its model. Any other stays as it was read, and each pose prepares a copy.
  std::shared_ptr<Mesh> mesh;
  std::vector<Mesh> morphTargets;
  std::vector<JointWeights> jointWeights;
  /// Empty, or for each vertex how far its joints are blended as dual quaternions.
  std::vector<float> dualQuaternionShares;
  bool isRigid = true;
};

enum class Axis { X, Y, Z, MinusX, MinusY, MinusZ };

/// The turn that takes this axis to +Y.
dmat4 standingUp(Axis up);

/// What a model file or a built-in shape holds, in the file's own coordinates.
struct Model {
  std::vector<ModelNode> nodes;
  std::vector<ModelMesh> meshes;
  std::vector<Material> materials;
  std::vector<Skin> skins;
  /// `clips` lists all that the file has, and `animation` is the one that was asked for.
  std::vector<Clip> clips;
  std::optional<Animation> animation;
  /// The names of the file's sets of materials. Only the one that was asked for is read.
  std::vector<std::string> variants;
  /// The names of a glTF file's scenes. Only the one that was asked for is read.
  std::vector<std::string> scenes;
  std::vector<ModelCamera> cameras;
  std::vector<ModelLight> lights;
  /// The format says which side is the front and what normals mean, so neither is second-guessed.
  bool isExact = false;
  /// A mesh with no normals is shaded flat, unless the scene gives a crease angle.
  bool isFlatWithoutNormals = false;
  /// The up axis, as the file or its format has it.
  std::optional<Axis> up;
  /// What the file says that a length of 1 is, in its own words. Drawing does not depend on it.
  std::string unit;
  /// What the root node does to the file's coordinates, in a format that states all its axes.
  dmat4 fromFileAxes{1};

  /// The reader looked at the pixels of an image that is damaged, so its materials are not to be trusted.
  bool sawDamagedImage = false;

  // prepareModel fills these in.
  Location where;
  PrepareOptions options;
  /// The pose with no clip playing.
  ModelPose rest;

  /// A model of one mesh, with a default material if none is given.
  static Model of(Mesh mesh, std::vector<Material> materials = {});

  /// Adds a rigid mesh, and returns its index.
  size_t addMesh(Mesh mesh);

  /// Adds a node, and returns its index. Throws InputError, at `file`, past limits::instances.
  size_t addNode(std::optional<size_t> parent, const dmat4& transform, const Location& file);

  /// Counts what is drawn, with each use of a mesh counted.
  size_t count(Topology topology) const;
  size_t primitiveCount() const;
  bool hasUvs() const;
  bool hasSplats() const;
};

/// Throws InputError past limits::drawnPrimitives.
void checkDrawnPrimitives(size_t count, const Location& where);

/// Makes a model as a reader left it fit to draw. Throws InputError if there is nothing to draw or too much,
/// or if no face of a mesh is finite.
void prepareModel(Model& model, const PrepareOptions& options, const Location& where, Log& log);

}  // namespace headlight
