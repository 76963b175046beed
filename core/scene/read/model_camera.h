#pragma once

#include "core/document/overrides.h"
#include "core/scene/scene.h"

namespace headlight {

/// A camera that a model brings, in a scene's terms. It stays where its object is at time 0.
class CameraInModel {
 public:
  CameraInModel(const Scene& scene, size_t object, size_t index);

  std::optional<double> aspect() const { return model_->cameras[index_].aspect; }
  /// Returns the camera's scene keys, as it is at time 0.
  Node keys(const Location& where) const;
  /// Has a camera that was read from those keys follow the model's clip, in all that no override has set.
  void animate(SceneCamera& camera, const std::vector<Override>& overrides) const;

 private:
  struct Values {
    dvec3 position, target, up;
    /// An orthographic camera's height, or another's field of view.
    double lens;
  };

  Values at(double time) const;

  std::shared_ptr<const Model> model_;
  size_t index_;
  dmat4 modelToWorld_;
  dvec3 sceneCentre_;
};

}  // namespace headlight
