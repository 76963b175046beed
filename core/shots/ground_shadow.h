#pragma once

#include "core/scene/frame.h"

namespace headlight {

/// The length that the ground shadow's blur is a share of.
inline double groundShadowScale(const Bounds& casters) {
  return std::max({casters.size().x, casters.size().z, casters.size().y / 2});
}

/// Returns an octagon on the floor, outside which the shadow is too faint for framing to count.
Placement groundShadowRim(const std::vector<Placement>& casters, double softness);

}  // namespace headlight
