#pragma once

#include "core/scene/frame.h"

namespace headlight {

/// Remembers what was drawn into a depth map, so that it is kept while nothing moves.
class DepthCache {
 public:
  /// Returns whether the map must be drawn again, and remembers these draws and cameras for the next call.
  bool isStale(const std::vector<Draw>& draws, const std::vector<Camera>& cameras) {
    std::vector<Placement> placed(draws.begin(), draws.end());
    // A material's alpha may change with time too.
    const bool anyAlpha = std::any_of(draws.begin(), draws.end(), [](const Draw& draw) {
      return std::any_of(draw.surfaces->begin(), draw.surfaces->end(),
                         [&](const Surface& s) { return hasAlpha(s.material, *draw.mesh) || s.isGlass(); });
    });
    const bool stale = anyAlpha || placed != placed_ || cameras != cameras_;
    placed_ = std::move(placed);
    cameras_ = anyAlpha ? std::vector<Camera>() : cameras;

    return stale;
  }

 private:
  std::vector<Placement> placed_;
  std::vector<Camera> cameras_;
};

}  // namespace headlight
