#pragma once

#include "core/base/log.h"
#include "core/scene/take.h"

namespace headlight {

/// Notes each light that reaches nothing in any frame: a spot that points away, or one that fades too soon.
void noteIdleLights(const Take& take, Log& log);

}  // namespace headlight
