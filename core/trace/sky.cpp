#include "core/trace/sky.h"

namespace headlight {
namespace {

constexpr size_t brightSampleCount = 4096;

/// The texel that is this far along the Z-order curves of a cube's faces.
size_t alongZOrder(size_t step, size_t side) {
  size_t texel = step - step % (side * side);
  for (size_t bit = 0; size_t{1} << bit < side; ++bit)
    texel += ((step >> 2 * bit & 1) + (step >> (2 * bit + 1) & 1) * side) << bit;
  return texel;
}

}  // namespace

Sky::Sky(std::shared_ptr<const Environment> environment, double turn, double intensity)
    : environment_(std::move(environment)),
      toEnvironment_(rotation(1, -turn)),
      intensity_(static_cast<float>(intensity)) {}

vec3 Sky::irradiance(const vec3& normal) const {
  return environment_ ? environment_->irradiance.nearest(toEnvironment_ * normal) * intensity_ : vec3(0);
}

void Sky::prepareSampling() {
  if (!environment_) return;
  const Cube& cube = environment_->levels[0];
  struct Patch {
    vec3 direction;
    double solidAngle;
    double radiance;
  };
  std::vector<Patch> patches;
  double sum = 0;
  for (size_t step = 0; step < cube.texels.size(); ++step) {
    const size_t texel = alongZOrder(step, static_cast<size_t>(cube.side));
    const vec3 direction = cube.directionOf(texel);
    const double solidAngle = cube.solidAngleOf(texel);
    patches.push_back({direction * toEnvironment_, solidAngle, meanOf(cube.texels[texel]) * intensity_});
    sum += solidAngle * patches.back().radiance;
  }
  mean_ = static_cast<float>(sum / (4 * pi));
  const auto excessOf = [&](const Patch& patch) {
    return patch.solidAngle * std::max(patch.radiance - mean_, 0.0);
  };
  double excess = 0;
  for (const Patch& patch : patches) excess += excessOf(patch);
  if (!(excess > 0.05 * sum)) return;
  excess_ = static_cast<float>(excess);
  double passed = 0;
  for (const Patch& patch : patches) {
    passed += excessOf(patch) / excess * brightSampleCount;
    while (static_cast<double>(brightSamples_.size()) + 0.5 < passed)
      brightSamples_.push_back({patch.direction, radiance(patch.direction)});
  }
}

const Sky::Sample& Sky::sampleBright(float number) const {
  return brightSamples_[std::min(static_cast<size_t>(number * brightSampleCount), brightSamples_.size() - 1)];
}

}  // namespace headlight
