#pragma once

#include "core/jobs/engine.h"

namespace headlight {

/// Throws InputError if the request's output cannot hold its data set.
void checkSequenceOutput(const Request& request);

JobResult renderSequence(Engine& engine, const Request& request, Log& log);

}  // namespace headlight
