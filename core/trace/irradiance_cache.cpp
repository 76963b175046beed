#include "core/trace/irradiance_cache.h"

#include "core/base/parallel.h"

namespace headlight {
namespace {

glm::ivec3 cellAt(const vec3& place) {
  return glm::floor(glm::clamp(place, -1e9F, 1e9F));
}

/// From 1 for the same place down to 0, which is also for another plane or another slant.
float likeness(const RayStart& a, const RayStart& b, float radius) {
  const vec3 offset = (a.position - b.position) / radius;
  const float nearness = 1 - glm::dot(offset, offset);
  if (nearness <= 0) return 0;
  const float agreement = std::max(glm::dot(a.normal, b.normal) * 5 - 4, 0.0F);
  const float flatness = std::max(1 - 2 * std::abs(glm::dot(offset, a.normal + b.normal)), 0.0F);
  return nearness * nearness * agreement * flatness;
}

}  // namespace

int IrradianceCache::levelOf(const Query& query) const {
  return std::clamp(std::ilogb(query.radius / usualRadius_ * std::numbers::sqrt2_v<float>), -24, 24);
}

uint64_t IrradianceCache::keyOf(glm::ivec4 cellAndLevel) {
  const glm::vec<4, uint64_t> bits = glm::uvec4(cellAndLevel);
  return scramble(bits.x << 32 | bits.y) + (bits.z << 32 | bits.w);
}

void IrradianceCache::add(const Query& query) {
  const int level = levelOf(query);
  cells_[keyOf({cellAt(query.start.position / (2 * radiusOf(level))), level})].push_back(static_cast<uint32_t>(records_.size()));
  records_.push_back({query.start});
}

void IrradianceCache::cover(size_t width, size_t count, const std::function<Query(size_t)>& queryAt, const PathTracer& tracer) {
  // Coarse to fine, so that the records are evenly spread.
  for (const auto& [stride, refines] : {std::pair<size_t, bool>(4, false), {2, false}, {1, false}, {2, true}, {1, true}}) {
    std::vector<std::vector<Query>> wanting((count / width + stride - 1) / stride);
    parallelFor(wanting.size(), [&, step = stride, refine = refines](size_t row) {
      Reader reader(*this);
      for (size_t x = 0; x < width; x += step) {
        const Query query = queryAt(row * step * width + x);
        if (query.radius > 0 && reader.isSparse(query, refine)) wanting[row].push_back(query);
      }
    });
    const size_t first = records_.size();
    Reader reader(*this);
    for (const std::vector<Query>& row : wanting) {
      for (const Query& query : row) {
        if (!reader.isSparse(query, refines)) continue;
        add(query);
        reader.forget();
      }
    }
    constexpr size_t batch = 32;
    parallelFor((records_.size() - first + batch - 1) / batch, [&](size_t i) {
      for (size_t index = first + i * batch; index < std::min(first + (i + 1) * batch, records_.size()); ++index)
        records_[index].light = tracer.diffuseLight(records_[index].start, index);
    });
    traced_ = records_.size();
  }
}

template <typename Visit>
void IrradianceCache::Reader::forEachNear(const Query& query, const Visit& visit) {
  const int level = cache_.levelOf(query);
  const float radius = cache_.radiusOf(level);
  const glm::ivec4 first(cellAt(query.start.position / (2 * radius) - 0.5F), level);
  if (std::exchange(cell_, first) != first) {
    candidates_.clear();
    for (int corner = 0; corner < 8; ++corner) {
      const auto found = cache_.cells_.find(keyOf(first + glm::ivec4(corner & 1, corner >> 1 & 1, corner >> 2, 0)));
      if (found != cache_.cells_.end()) candidates_.insert(candidates_.end(), found->second.begin(), found->second.end());
    }
  }
  for (const uint32_t index : candidates_) {
    if (const float weight = likeness(query.start, cache_.records_[index].start, radius); weight > 0) visit(index, weight);
  }
}

std::optional<IndirectLight> IrradianceCache::Reader::lightAt(const Query& query) {
  IndirectLight sum{vec3(0), vec3(0), 0};
  float total = 0;
  forEachNear(query, [&](uint32_t index, float weight) {
    const IndirectLight& light = cache_.records_[index].light;
    sum.skyShare += light.skyShare * weight;
    sum.bounced += light.bounced * weight;
    sum.ambientOcclusion += light.ambientOcclusion * weight;
    total += weight;
  });
  if (total < 1e-6F) return std::nullopt;
  return IndirectLight{sum.skyShare / total, sum.bounced / total, sum.ambientOcclusion / total};
}

bool IrradianceCache::Reader::isSparse(const Query& query, bool refines) {
  constexpr float usualWeight = 2;
  constexpr float refinedWeight = 6;
  float total = 0;
  // The weight, mean and mean square of the sky's share.
  vec3 moments(0);
  forEachNear(query, [&](uint32_t index, float weight) {
    // A second record at the same place would add nothing to the detail.
    total += weight > 0.995F ? refinedWeight : weight;
    const float share = meanOf(cache_.records_[index].light.skyShare);
    if (index < cache_.traced_) moments += vec3(1, share, share * share) * weight;
  });
  if (!refines) return total < usualWeight;
  return total < refinedWeight && moments.z * moments.x - moments.y * moments.y > 0.005F * moments.x * moments.x;
}

}  // namespace headlight
