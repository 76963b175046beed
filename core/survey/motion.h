#pragma once

#include "core/model/model.h"

namespace headlight {

/// What a clip does, whatever keys it does that with.
struct Motion {
  /// The clip is cut into this many equal spans of time.
  static constexpr size_t spans = 12;

  /// One node, morph target, material or light.
  struct Track {
    std::string name;
    /// For each span, the means of some vectors that are zero at rest. They are lengths in the world, or for
    /// a material or a light, shares of the model's size.
    std::vector<dvec3> values;
  };

  std::string name;
  /// In a scene, the name of the model's file.
  std::string model;
  double duration = 0;
  std::vector<Track> tracks;
  /// The nodes that the clip itself moves, and that do not only follow their parents.
  std::vector<std::string> driven;
};

/// Of the clip that the model plays. `size` is the model's, in the world.
Motion motionOf(const Model& model, const dmat4& toWorld, double size);

struct MotionChange {
  /// The first track that differs by more than the limit, which is the one nearest to the root.
  std::string track;
  /// The largest difference of any track, and the middle of its span.
  double distance = 0;
  double time = 0;
};

/// Tracks are paired by what they do, so nodes may be renamed or reordered. Nothing if all are within the
/// limit.
std::optional<MotionChange> motionChange(const Motion& before, const Motion& now, double limit);

}  // namespace headlight
