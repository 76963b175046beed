#include "core/trace/light_tracer.h"

#include "core/base/limits.h"
#include "core/trace/penumbrae.h"
#include "core/trace/reflections.h"

namespace headlight {
namespace {

/// A record's radius in texels. It follows the picture, so that a larger one takes few more rays.
float recordTexels(const ProbeMap& map) {
  return std::clamp(static_cast<float>(std::sqrt(map.probes.size())) / 170, 2.0F, 10.0F);
}

/// 1 if there is no surface.
float medianFootprint(const ProbeMap& map) {
  std::vector<float> all;
  for (const Probe& probe : map.probes) {
    if (!probe.isEmpty()) all.push_back(probe.footprint);
  }
  const auto middle = all.begin() + std::ssize(all) / 2;
  std::nth_element(all.begin(), middle, all.end());
  return all.empty() ? 1 : *middle;
}

void handOn(const std::vector<IndirectLight>& lights, int firstLayer, const TracedLayout& layout, const LightTracer::LayerSink& sink) {
  std::vector<vec4> texels(lights.size());
  std::transform(lights.begin(), lights.end(), texels.begin(),
                 [](const IndirectLight& light) { return 1.0F - vec4(light.skyShare, light.ambientOcclusion); });
  sink(layout.lightLayers + firstLayer, texels);
  if (!layout.hasPbr) return;
  std::transform(lights.begin(), lights.end(), texels.begin(), [](const IndirectLight& light) { return vec4(light.bounced, 0); });
  sink(layout.lightLayers + firstLayer + 1, texels);
}

}  // namespace

TracedLayout::TracedLayout(const Frame& frame)
    : hasPbr(frame.anySurface([](const Surface& surface) { return surface.shading->isPhysical(); })),
      hasBehind(frame.hasLobe(Lobe::DiffuseTransmission)) {
  int count = 0;
  for (const Light& light : frame.lights)
    slots.push_back(light.castsShadow && count < static_cast<int>(limits::shadowLights) ? count++ : -1);
  lightLayers = std::max((count + 3) / 4, 1);
}

void LightTracer::update(const Frame& frame, const TracedLayout& layout) {
  // A picture must not depend on those of another job.
  if (frame.isFirst) scene_ = RayScene();
  bool isStale = scene_.update(frame, layout.hasPbr);
  if (Sky sky(frame.settings.environment.map, frame.environmentTurn, frame.environmentIntensity); !(sky == sky_)) {
    sky_ = std::move(sky);
    sky_.findLamps();
    isStale = isStale || layout.hasPbr;
  }
  lights_.clear();
  std::vector<Light> still;
  for (const Light& light : frame.lights) {
    lights_.emplace_back(light, worldToRays());
    if (light.isStill) still.push_back(light);
  }
  if (isStale || still != stillLights_) cache_.reset();
  stillLights_ = std::move(still);
  brightest_ = static_cast<float>(32 * std::exp2(-frame.settings.exposure));
}

void LightTracer::trace(const ProbeMap& map, const TracedLayout& layout, const LayerSink& sink) {
  traceShadows(map, layout, sink);
  if (!cache_) cache_.emplace(recordTexels(map) * medianFootprint(map));
  PathTracer tracer{scene_, sky_, {}, layout.hasPbr, brightest_};
  for (const Light& light : stillLights_) tracer.lights.emplace_back(light, worldToRays());
  handOn(traceDiffuse(map, tracer, false), 0, layout, sink);
  if (layout.hasPbr) handOn(ReflectionTracer(tracer, lights_, *cache_, 4 * recordTexels(map)).trace(map), 2, layout, sink);
  if (layout.hasBehind) handOn(traceDiffuse(map, tracer, true), 4, layout, sink);
}

void LightTracer::traceShadows(const ProbeMap& map, const TracedLayout& layout, const LayerSink& sink) const {
  for (int layer = 0; layer < layout.lightLayers; ++layer) {
    std::vector<vec4> texels(map.probes.size(), vec4(0));
    for (size_t light = 0; light < lights_.size(); ++light) {
      const int slot = layout.slots[light];
      if (slot < 0 || slot / 4 != layer) continue;
      const std::vector<float> shares = traceVisibility(map, lights_[light], scene_);
      for (size_t i = 0; i < shares.size(); ++i) texels[i][slot % 4] = 1 - shares[i];
    }
    sink(layer, texels);
  }
}

std::vector<IndirectLight> LightTracer::traceDiffuse(const ProbeMap& map, const PathTracer& tracer, bool isBehind) {
  const auto queryAt = [&, texels = recordTexels(map)](size_t index) -> IrradianceCache::Query {
    const Probe& probe = map.probes[index];
    if (!isBehind) return {probe, texels * probe.footprint};
    return {probe.otherSide(), probe.transmits ? texels * probe.footprint : 0};
  };
  cache_->cover(static_cast<size_t>(map.size.x), map.probes.size(), queryAt, tracer);
  std::vector<IndirectLight> lights(map.probes.size());
  map.forEachInRows([&] {
    return [&, reader = IrradianceCache::Reader(*cache_)](ivec2 /*at*/, size_t index) mutable {
      if (const IrradianceCache::Query query = queryAt(index); query.radius > 0)
        lights[index] = reader.lightAt(query).value_or(IndirectLight());
    };
  });
  return lights;
}

}  // namespace headlight
