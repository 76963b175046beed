#pragma once

#include "core/trace/soft_shadows/paths.h"

// The light over a point's hemisphere, weighted by the cosine. What is hidden changes fast from place to
// place, and takes only cheap rays. The light of what hides it takes whole paths, but changes slowly.
namespace headlight {

/// Returns the share of the sky's light that is seen, and as w that of a uniform sky. Where the sky
/// `seemsOpen`, a few rays that find nothing are enough.
vec4 traceSkyShare(const RayStart& start, bool seemsOpen, const PathTracer& tracer, uint64_t seed);

/// The light that the scene sends, divided by π, and as w the share of the hemisphere that sends it.
vec4 traceBouncedLight(const RayStart& start, const PathTracer& tracer, uint64_t seed);

}  // namespace headlight
