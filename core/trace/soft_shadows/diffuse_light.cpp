#include "core/trace/soft_shadows/diffuse_light.h"

#include "core/trace/soft_shadows/hemisphere.h"

namespace headlight {
namespace {

/// How many times farther the records of bounced light reach.
constexpr float bounceReach = 4;

}  // namespace

DiffuseLight::DiffuseLight(float usualRadius, bool bounces)
    : bounces_(bounces),
      skyShares_({usualRadius, 0.8F, true}),
      bounced_({usualRadius * bounceReach, 0.5F, false}) {}

void DiffuseLight::cover(std::vector<Query> queries, const PathTracer& tracer) {
  skyShares_.cover(queries, [&](const RayStart& start, const std::optional<vec4>& guess, uint64_t seed) {
    return traceSkyShare(start, guess && guess->w > 0.9999F, tracer, seed);
  });
  if (!bounces_) return;
  for (Query& query : queries) query.radius *= bounceReach;
  bounced_.cover(queries, [&](const RayStart& start, const std::optional<vec4>& /*guess*/, uint64_t seed) {
    return traceBouncedLight(start, tracer, seed);
  });
}

std::optional<IndirectLight> DiffuseLight::Reader::lightAt(Query query) {
  const std::optional<vec4> share = skyShares_.valueAt(query);
  if (!share) return std::nullopt;
  query.radius *= bounceReach;
  // The light is that of the coarse records, and the share of the hemisphere that sends it is the fine ones'.
  const vec4 bounced = share->w < 1 ? bounced_.valueAt(query).value_or(vec4(0)) : vec4(0);
  return IndirectLight{*share, vec3(bounced) * ((1 - share->w) / std::max(bounced.w, 0.01F)), share->w};
}

}  // namespace headlight
