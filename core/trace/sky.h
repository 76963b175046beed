#pragma once

#include <memory>

#include "core/image/environment/environment.h"
#include "core/trace/directions.h"

namespace headlight {

/// A frame's environment as rays see it, in the world's directions.
class Sky {
 public:
  struct Sample {
    vec3 direction;
    vec3 radiance;
  };

  /// With no environment the sky is black. `turn` is in degrees about +Y.
  Sky(std::shared_ptr<const Environment> environment, double turn, double intensity);

  bool operator==(const Sky& other) const {
    return environment_ == other.environment_ && toEnvironment_ == other.toEnvironment_ &&
           intensity_ == other.intensity_;
  }

  /// The level of Environment that is blurred for about this roughness.
  static size_t levelFor(float roughness) {
    return static_cast<size_t>(
        std::lround(std::sqrt(roughness * std::sqrt(roughness)) * (Environment::levelCount - 1)));
  }
  vec3 radiance(const vec3& direction, size_t level = 0) const {
    return environment_ ? environment_->levels[level].nearest(toEnvironment_ * direction) * intensity_
                        : vec3(0);
  }
  /// Returns the irradiance divided by π.
  vec3 irradiance(const vec3& normal) const;

  /// Prepares the three functions below, which aim at what is brighter than the sky's mean. Cosine sampling
  /// finds the rest just as well (Karlík et al. 2019).
  void prepareSampling();
  bool hasBrightRegions() const { return !brightSamples_.empty(); }
  /// Picks a bright direction by a number from 0 to 1. Close numbers give close directions.
  const Sample& sampleBright(float number) const;
  /// Returns the density of sampleBright()'s directions where the sky has this radiance.
  float brightDensity(const vec3& radiance) const {
    return hasBrightRegions() ? std::max(meanOf(radiance) - mean_, 0.0F) / excess_ : 0;
  }

 private:
  std::shared_ptr<const Environment> environment_;
  mat3 toEnvironment_;
  float intensity_;
  float mean_ = 0;
  /// The integral of what is above the mean.
  float excess_ = 0;
  std::vector<Sample> brightSamples_;
};

}  // namespace headlight
