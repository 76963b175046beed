#pragma once

#include "core/base/log.h"
#include "core/scene/scene.h"

namespace headlight {

/// For a sequence in which only time runs: notes the clips that are not played, and that nothing moves.
void noteStillness(const Scene& scene, Log& log);

}  // namespace headlight
