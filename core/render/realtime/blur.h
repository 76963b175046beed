#pragma once

#include "core/render/realtime/aov_pass.h"

// Depth of field and motion blur, as the mean light of many sharp exposures (Haeberli and Akeley 1990).
namespace headlight {

/// How many exposures a picture takes, or 0 if it is sharp. Unless the settings ask for few, they are so many
/// that none shows as a ghost.
int exposuresFor(const Take& take, AovPass& aovs);

using DrawExposure = std::function<void(const Frame& frame, bool needsLight, Film& sum)>;

/// Fills the Film with the exposures' mean. `centre` is the take's frame, or its LensWarp pinhole frame.
void drawBlurred(const Take& take, const Frame& centre, int exposures, Film& film, const DrawExposure& draw);

}  // namespace headlight
