#include "core/trace/soft_shadows/hemisphere.h"

#include <array>
#include <bit>

namespace headlight {
namespace {

constexpr uint32_t mostDirections = 1024;

/// Cosine-weighted directions about a normal, in an order in which the first 2^k are evenly spread.
class CosineDirections {
 public:
  CosineDirections(const vec3& normal, RandomStream& random)
      : directions_(tables()[random.bits() % tableCount]) {
    const vec2 turn = inUnitDisc({1, random.number()});
    frame_ = frameAround(normal) * mat3(turn.x, turn.y, 0, -turn.y, turn.x, 0, 0, 0, 1);
  }

  vec3 operator[](uint32_t index) const { return frame_ * directions_[index]; }

 private:
  static constexpr size_t tableCount = 64;
  using Table = std::array<vec3, mostDirections>;

  static const std::vector<Table>& tables() {
    static const std::vector<Table> all = [] {
      std::vector<Table> made(tableCount);
      RandomStream random(0);
      for (Table& table : made) {
        const glm::uvec2 scrambling{random.bits(), random.bits()};
        for (uint32_t i = 0; i < mostDirections; ++i) table[i] = cosineDirection(sobolPoint(i, scrambling));
      }
      return made;
    }();
    return all;
  }

  const Table& directions_;
  mat3 frame_;
};

}  // namespace

vec4 traceSkyShare(const RayStart& start, bool seemsOpen, const PathTracer& tracer, uint64_t seed) {
  constexpr uint32_t batch = 32;
  const Sky& sky = tracer.sky;
  const uint32_t batches = (sky.hasBrightRegions() ? 4 : 8) * tracer.effort;
  RandomStream random(seed);
  const CosineDirections directions(start.normal, random);
  const float brightShift = random.number();
  vec4 all(1e-20F);
  vec4 seen(0);
  for (uint32_t first = 0; first < batch * batches && !(seemsOpen && seen.w == all.w); first += batch) {
    std::array<Ray, 2 * batch> rays;
    std::array<vec4, 2 * batch> weights;
    size_t count = 0;
    const auto add = [&](const vec3& direction, const vec3& radiance) {
      const float cosine = glm::dot(direction, start.normal);
      if (cosine <= 0) return;
      rays[count] = start.towards(direction);
      // Veach's balance heuristic, for the two ways to pick a direction.
      weights[count++] =
          vec4(radiance + 1e-12F, 1) * (cosine / (cosine + piFloat * sky.brightDensity(radiance)));
    };
    for (uint32_t i = first; i < first + batch; ++i) add(directions[i], sky.radiance(directions[i]));
    for (uint32_t i = first; i < first + batch && sky.hasBrightRegions(); ++i) {
      const Sky::Sample& bright = sky.sampleBright(glm::fract(sobolPoint(i).x + brightShift));
      add(bright.direction, bright.radiance);
    }
    std::array<vec3, 2 * batch> shares;
    tracer.scene.transmittances(std::span(rays).first(count), shares);
    for (size_t i = 0; i < count; ++i) {
      all += weights[i];
      seen += weights[i] * vec4(shares[i], meanOf(shares[i]));
    }
  }
  // Dividing by the same rays' sum leaves no noise where nothing is in the way.
  return seen / all;
}

vec4 traceBouncedLight(const RayStart& start, const PathTracer& tracer, uint64_t seed) {
  const uint32_t fewest = 128 * tracer.effort;
  RandomStream random(seed);
  const CosineDirections directions(start.normal, random);
  const float sky = meanOf(tracer.sky.irradiance(start.normal));
  vec4 sum(0);
  float squares = 0;
  uint32_t count = 0;
  for (; count < mostDirections; ++count) {
    // The rays stop once the noise is small beside all the light that is there.
    const float light = meanOf(sum) + sky * (static_cast<float>(count) - sum.w);
    if (count >= fewest && std::has_single_bit(count) && std::sqrt(squares) <= 0.05F * light) break;
    const Ray ray = start.towards(directions[count]);
    const Passage passage = tracer.scene.follow(ray, TextureDetail::Coarse, random);
    if (!passage.hit) continue;
    const vec3 bounced = passage.weight * tracer.radianceFrom(*passage.hit, ray.direction, random);
    sum += vec4(bounced, 1 - meanOf(passage.escaping));
    squares += meanOf(bounced) * meanOf(bounced);
  }
  return sum / static_cast<float>(count);
}

}  // namespace headlight
