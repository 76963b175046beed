#pragma once

#include "core/shots/framing.h"

namespace headlight {

struct Turn {
  double degrees = 360;
  /// The orbit turns one way in the first half of the frames, and back in the second.
  bool bounces = false;
  /// If set, the objects spin about this axis of the world, and the camera stands still.
  std::optional<int> spinAxis;
};

/// One picture to make of a scene.
struct Shot {
  double time = 0;
  /// Degrees that an orbit has added to the azimuth.
  double turn = 0;
  /// An azimuth and an elevation that replace the camera's own.
  std::optional<dvec2> angles;
  /// Degrees that the turntable has turned.
  double spin = 0;
  /// A data set's camera, if set, replaces the pose and the lens of the scene's.
  std::shared_ptr<const CalibratedCamera> camera;
  /// The orbit that the shot belongs to, from which motion blur finds `turn` and `spin` at nearby times.
  Turn orbit{.degrees = 0};
};

/// The box around the geometry over the scene's whole duration, and over the whole of each clip.
Bounds sweptBounds(const Scene& scene);

/// The centre of the swept bounds of the objects that stand on the turntable.
dvec3 turntablePivot(const Scene& scene);

/// Works out whatever a scene leaves automatic about its camera, once for all of its shots.
class CameraRig {
 public:
  /// The scene must outlive the rig.
  CameraRig(const Scene& scene, const std::vector<Shot>& shots);

  Camera cameraFor(const Shot& shot, const std::vector<Placement>& placed) const;

 private:
  /// The camera's axes at its target, and how far out a placed camera stands.
  struct Aim {
    dmat4 targetToWorld{1};
    double distance = 0;
  };

  Aim aim(const Shot& shot) const;
  dmat4 poseFor(const Shot& shot) const;
  void openAperture(Camera& camera, const Shot& shot) const;
  /// Returns the lens before the camera's zoom is applied.
  Lens lensAt(double time) const;
  Fit fit(const std::vector<Shot>& shots, glm::bvec2 mayPan) const;
  void fitAll(const std::vector<Shot>& shots, const std::vector<Shot>& motion);

  const Scene& scene_;
  const SceneCamera& camera_;
  dvec3 centre_{0};
  Fit fit_;
};

}  // namespace headlight
