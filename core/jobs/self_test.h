#pragma once

#include "core/jobs/engine.h"

namespace headlight {

/// Draws a lit sphere and holds pixels against values known beforehand. Throws MachineError if they are
/// wrong.
void runSelfTest(Engine& engine);

}  // namespace headlight
