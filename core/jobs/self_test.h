#pragma once

#include "core/jobs/studio.h"

namespace headlight {

/// Draws a lit sphere and holds pixels against values known beforehand. Throws MachineError if they are
/// wrong.
void runSelfTest(Studio& studio);

}  // namespace headlight
