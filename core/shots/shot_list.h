#pragma once

#include "core/scene/pose.h"
#include "core/shots/camera_rig.h"

namespace headlight {

/// Frame i of N is at time duration · i / N, and that share of the way through the turn.
std::vector<Shot> sequenceShots(const Scene& scene, int frames, const Turn& turn);

struct ViewSpread {
  bool hemisphere = false;
  int seed = 0;
};

/// Directions spread evenly over a sphere or its upper half, along a Fibonacci spiral.
std::vector<Shot> viewShots(int count, double time, const ViewSpread& spread);

/// A scene, and the shots to make of it.
class ShotList {
 public:
  /// Throws InputError now, before anything is drawn, if any of the frames cannot be evaluated.
  ShotList(Scene scene, std::vector<Shot> shots);
  ShotList(const ShotList&) = delete;
  ShotList& operator=(const ShotList&) = delete;

  const Scene& scene() const { return scene_; }
  size_t size() const { return shots_.size(); }
  const Shot& shot(size_t index) const { return shots_[index]; }

  Camera camera(size_t index) const { return frame(index, PoseDetail::Nodes).camera; }
  /// Several threads may call frame() and take() at once. A frame with less detail cannot be drawn, but has
  /// its camera and lights.
  Frame frame(size_t index, PoseDetail detail = PoseDetail::Surfaces) const {
    return frameAt(index, std::nullopt, detail, std::nullopt);
  }
  /// The list must outlive the take. `camera` takes the place of the shot's own.
  Take take(size_t index, const std::optional<Camera>& camera = std::nullopt) const;

 private:
  /// The objects at one time.
  struct Arrangement {
    std::vector<dmat4> poses;
    ModelPoses models;
    std::vector<Placement> placed;
    std::vector<Draw> draws;
    size_t objectCount = 0;
    size_t partCount = 0;
  };

  /// Keeps each shutter from reaching across the cut of a clip, or to a time that cannot be evaluated.
  void planShutter();
  /// Evaluates the scene at a shot's own time, or at a share of its shutter's, as Take::at does.
  Frame frameAt(size_t index, std::optional<double> inShutter, PoseDetail detail,
                const std::optional<Camera>& camera) const;
  std::shared_ptr<const Arrangement> arrange(const Shot& shot, PoseDetail detail) const;

  Scene scene_;
  std::vector<Shot> shots_;
  CameraRig rig_;
  double groundHeight_ = 0;
  /// For each shot, the shutter opens and closes this many seconds after its time.
  std::vector<dvec2> openTimes_;
  /// The one arrangement of all shots, or null if the objects change between them.
  std::shared_ptr<const Arrangement> steady_;
};

}  // namespace headlight
