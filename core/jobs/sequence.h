#pragma once

#include "core/jobs/engine.h"

namespace headlight {

JobResult renderSequence(Engine& engine, const Request& request, Log& log);

}  // namespace headlight
