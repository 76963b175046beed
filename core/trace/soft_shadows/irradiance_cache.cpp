#include "core/trace/soft_shadows/irradiance_cache.h"

#include <bit>
#include <utility>

#include "core/base/parallel.h"

namespace headlight {
namespace {

glm::ivec3 cellAt(const vec3& place) {
  const vec3 bounded = glm::clamp(place, -1e9F, 1e9F);
  const glm::ivec3 whole(bounded);
  return whole - glm::ivec3(glm::greaterThan(vec3(whole), bounded));
}

uint64_t keyOfCell(glm::ivec4 cellAndLevel) {
  const glm::vec<4, uint64_t> bits = glm::uvec4(cellAndLevel);
  return scramble(bits.x << 32 | bits.y) + (bits.z << 32 | bits.w);
}

float positivePart(float value) {
  return (value + std::abs(value)) / 2;
}

/// A site's weight is 1 at the query, and falls to 0 with distance, slant, and height over the plane.
template <size_t count>
std::array<float, count> weightsOf(const std::array<std::array<float, count>, 6>& sites, vec3 position,
                                   vec3 normal, float perRadius, float leastCosine) {
  const float perSpread = 1 / (1 - leastCosine);
  std::array<float, count> weights;
#pragma omp simd
  for (size_t i = 0; i < count; ++i) {
    const float dx = (sites[0][i] - position.x) * perRadius;
    const float dy = (sites[1][i] - position.y) * perRadius;
    const float dz = (sites[2][i] - position.z) * perRadius;
    const float nx = sites[3][i];
    const float ny = sites[4][i];
    const float nz = sites[5][i];
    const float nearness = positivePart(1 - dx * dx - dy * dy - dz * dz);
    const float agreement =
        positivePart(nx * normal.x + ny * normal.y + nz * normal.z - leastCosine) * perSpread;
    const float height = dx * (nx + normal.x) + dy * (ny + normal.y) + dz * (nz + normal.z);
    weights[i] = nearness * nearness * agreement * positivePart(1 - 2 * std::abs(height));
  }
  return weights;
}

}  // namespace

int IrradianceCache::levelOf(const Query& query) const {
  const float ratio = query.radius / tuning_.usualRadius * std::numbers::sqrt2_v<float>;
  return std::clamp((std::bit_cast<int32_t>(ratio) >> 23) - 127, -24, 24);  // Its exponent.
}

float IrradianceCache::radiusOf(int level) const {
  return tuning_.usualRadius * std::bit_cast<float>((level + 127) << 23);
}

bool IrradianceCache::addSite(const Query& query, size_t record) {
  const int level = levelOf(query);
  const auto [entry, isNew] =
      cells_.try_emplace(keyOfCell({cellAt(query.start.position / (2 * radiusOf(level))), level}));
  std::vector<Sites>& cell = entry->second;
  if (isNew || cell.back().count == Sites::room) cell.emplace_back();
  Sites& sites = cell.back();
  for (size_t axis = 0; axis < 3; ++axis) {
    sites.numbers[axis][sites.count] = query.start.position[static_cast<int>(axis)];
    sites.numbers[axis + 3][sites.count] = query.start.normal[static_cast<int>(axis)];
  }
  sites.records[sites.count++] = static_cast<uint32_t>(record);
  return isNew;
}

std::vector<IrradianceCache::Wanted> IrradianceCache::wanting(std::span<const Query> queries, int stride,
                                                              bool refines) const {
  return parallelGather<Wanted>(
      queries.size(), 2048, [&](size_t first, size_t end, std::vector<Wanted>& found) {
        Reader reader(*this);
        for (const Query& query : queries.subspan(first, end - first)) {
          if (((query.texel.x | query.texel.y) & (stride - 1)) == 0 && reader.wantsRecord(query, refines))
            found.push_back({query, reader.valueAt(query)});
        }
      });
}

void IrradianceCache::cover(std::span<const Query> queries, const Tracing& trace) {
  // The rounds run from coarse to fine, so that the records are evenly spread.
  for (const auto& [stride, refines] : {std::pair(8, false), {4, false}, {2, false}, {1, false}, {2, true}}) {
    if (refines && !tuning_.refines) continue;
    const size_t known = values_.size();
    std::vector<Wanted> added;
    Reader reader(*this);
    for (const auto& [query, guess] : wanting(queries, stride, refines)) {
      if (!reader.wantsRecord(query, refines)) continue;
      if (addSite(query, known + added.size())) reader.firstCell_.reset();
      added.push_back({query, guess});
    }
    values_.resize(known + added.size());
    parallelBatches(added.size(), 16, [&](size_t first, size_t end) {
      for (size_t i = first; i < end; ++i)
        values_[known + i] = trace(added[i].query.start, added[i].guess, known + i);
    });
  }
}

template <typename Visit>
void IrradianceCache::Reader::forEachNear(const Query& query, const Visit& visit) {
  const int level = cache_.levelOf(query);
  const float perRadius = 1 / cache_.radiusOf(level);
  const glm::ivec4 first(cellAt(query.start.position * (perRadius / 2) - 0.5F), level);
  if (std::exchange(firstCell_, first) != first) {
    for (size_t corner = 0; corner < cells_.size(); ++corner) {
      const auto found =
          cache_.cells_.find(keyOfCell(first + glm::ivec4(corner & 1, corner >> 1 & 1, corner >> 2, 0)));
      cells_[corner] = found != cache_.cells_.end() ? &found->second : nullptr;
    }
  }
  for (const std::vector<Sites>* cell : cells_) {
    if (cell == nullptr) continue;
    for (const Sites& sites : *cell)
      visit(sites, weightsOf(sites.numbers, query.start.position, query.start.normal, perRadius,
                             cache_.tuning_.leastCosine));
  }
}

std::optional<vec4> IrradianceCache::Reader::valueAt(const Query& query) {
  vec4 sum(0);
  float total = 0;
  forEachNear(query, [&](const Sites& sites, const auto& weights) {
    for (size_t i = 0; i < sites.count; ++i) {
      sum += cache_.values_[sites.records[i]] * weights[i];
      total += weights[i];
    }
  });
  return total > 1e-6F ? std::optional(sum / total) : std::nullopt;
}

bool IrradianceCache::Reader::wantsRecord(const Query& query, bool refines) {
  constexpr float refinedWeight = 5;
  float total = 0;
  // The weight, and the weighted sums of the values and their squares.
  vec3 moments(0);
  forEachNear(query, [&](const Sites& sites, const auto& weights) {
    // A second record at the same place would add no detail.
    for (const float weight : weights) total += weight + (weight > 0.9995F ? refinedWeight : 0);
    for (size_t i = 0; refines && i < sites.count && sites.records[i] < cache_.values_.size(); ++i) {
      const float value = meanOf(cache_.values_[sites.records[i]]);
      moments += vec3(1, value, value * value) * weights[i];
    }
  });
  // A texel that none of its neighbours could serve lies on some small detail, where noise does not show.
  const bool isOdd = ((query.texel.x | query.texel.y) & 1) != 0;
  if (!refines) return total < (isOdd ? 0.25F : 1.5F);
  return total < refinedWeight &&
         moments.z * moments.x - moments.y * moments.y > 0.003F * moments.x * moments.x;
}

}  // namespace headlight
