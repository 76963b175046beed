#pragma once

#include "core/scene/frame.h"

namespace headlight {

struct Casters {
  /// These are drawn into the map: all that can shadow anything.
  std::vector<Draw> drawn;
  /// The map must cover these. Floors and walls are left out, so that it stays fine however large they are.
  std::vector<Placement> fitted;
};

Casters castersFor(const Light& light, const std::vector<Draw>& draws);

/// Square cameras at a light that between them see all its casters: none, one, or six that look
/// along +X, −X, +Y, −Y, +Z and −Z. They depend on the scene and not on the viewer, so shadows do not crawl.
std::vector<Camera> shadowCameras(const Light& light, const std::vector<Placement>& casters);

}  // namespace headlight
