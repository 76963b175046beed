#pragma once

#include "core/model/model.h"

namespace headlight {

/// What a clip does, whatever keys it does that with.
struct Motion {
  /// The clip is cut into this many equal spans of time.
  static constexpr size_t spans = 12;
  /// Every third span is also sampled at one moment.
  static constexpr size_t spansPerSpot = 3;

  /// One node, morph target, material or light. Its state is a few vectors that are zero at rest.
  struct Track {
    std::string name;
    /// The vectors are either lengths in the world, or plain values that are multiplied by the model's size.
    bool isLength = true;
    /// The corners of the box round what it acts on, in the world and at rest.
    std::vector<dvec3> reach;
    /// For each vector, its mean in each span.
    std::vector<dvec3> means;
    /// A steady swing has no mean, and a brief jolt has little. So these are the vectors at the sampled
    /// moments, and in x, the longest that any gets in each span.
    std::vector<dvec3> spots, peaks;
  };

  std::string name;
  /// In a scene, the name of the model's file.
  std::string model;
  double duration = 0;
  std::vector<Track> tracks;
  /// The nodes that the clip itself moves, and that do not only follow their parents.
  std::vector<std::string> driven;
};

/// Samples the clip that the model plays. `size` is the model's, in the world.
Motion motionOf(const Model& model, const dmat4& toWorld, double size);

}  // namespace headlight
