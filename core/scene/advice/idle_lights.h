#pragma once

#include "core/base/log.h"
#include "core/shots/shot_list.h"

namespace headlight {

/// Notes each light that reaches nothing in any frame: a spot that points away, or one that fades too soon.
void noteIdleLights(const ShotList& shots, Log& log);

}  // namespace headlight
