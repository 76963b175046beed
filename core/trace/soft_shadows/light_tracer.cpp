#include "core/trace/soft_shadows/light_tracer.h"

#include "core/base/limits.h"
#include "core/trace/soft_shadows/penumbrae.h"
#include "core/trace/soft_shadows/reflections.h"

namespace headlight {
namespace {

/// A record's radius in texels. It follows the picture, so that a larger one takes few more rays.
float recordTexels(const GBuffer& map) {
  return std::clamp(static_cast<float>(std::sqrt(map.size().x * map.size().y)) / 128, 2.5F, 12.0F);
}

/// Returns 1 if no surface is visible.
float medianFootprint(const GBuffer& map) {
  std::vector<float> all(map.points().size());
  std::transform(map.points().begin(), map.points().end(), all.begin(),
                 std::mem_fn(&VisiblePoint::footprint));
  const auto middle = all.begin() + std::ssize(all) / 2;
  std::nth_element(all.begin(), middle, all.end());
  return all.empty() ? 1 : *middle;
}

std::vector<IndirectLight> traceDiffuse(const GBuffer& map, const PathTracer& tracer, DiffuseLight& diffuse,
                                        bool isBehind) {
  const auto isWanted = [&](const VisiblePoint& point) { return !isBehind || point.transmits; };
  const auto queryFor = [&, texels = recordTexels(map)](const VisiblePoint& point) {
    return DiffuseLight::Query{isBehind ? point.otherSide() : RayStart(point), texels * point.footprint,
                               point.texel};
  };
  std::vector<DiffuseLight::Query> queries;
  queries.reserve(map.points().size());
  for (const VisiblePoint& point : map.points()) {
    if (isWanted(point)) queries.push_back(queryFor(point));
  }
  diffuse.cover(std::move(queries), tracer);
  std::vector<IndirectLight> lights(map.points().size());
  map.forEachInRuns([&] {
    return [&, reader = DiffuseLight::Reader(diffuse)](const VisiblePoint& point, size_t index) mutable {
      if (isWanted(point)) lights[index] = reader.lightAt(queryFor(point)).value_or(IndirectLight());
    };
  });
  return lights;
}

}  // namespace

TracedLayout::TracedLayout(const Frame& frame)
    : hasPbr(frame.anySurface([](const Surface& surface) { return surface.shading->isPhysical(); })),
      hasBehind(frame.hasLobe(Lobe::DiffuseTransmission)) {
  int count = 0;
  for (const Light& light : frame.lights)
    slots.push_back(light.castsShadow && count < static_cast<int>(limits::shadowLights) ? count++ : -1);
  lightSlices = std::max((count + 3) / 4, 1);
}

void LightTracer::update(const Frame& frame, const TracedLayout& layout) {
  // A picture must not depend on those of another job.
  if (frame.isFirst) scene_ = RayScene();
  bool isStale = scene_.update(frame, layout.hasPbr);
  if (Sky sky(layout.hasPbr ? frame.settings.environment.map : nullptr, frame.environmentTurn,
              frame.environmentIntensity);
      !(sky == sky_)) {
    sky_ = std::move(sky);
    sky_.prepareSampling();
    isStale = isStale || layout.hasPbr;
  }
  lights_.clear();
  std::vector<Light> still;
  for (const Light& light : frame.lights) {
    lights_.emplace_back(light, worldToRays());
    if (light.isStill) still.push_back(light);
  }
  if (isStale || still != stillLights_) diffuse_.reset();
  stillLights_ = std::move(still);
  brightest_ = static_cast<float>(32 * std::exp2(-frame.settings.exposure));
}

void LightTracer::trace(const GBuffer& map, const TracedLayout& layout, const SliceSink& sink) {
  std::vector<vec4> texels(areaOf(map.size()));
  const auto handOn = [&](int slice, const auto& valueOf) {
    map.forEach(
        [&](const VisiblePoint& point, size_t index) { texels[map.offsetOf(point.texel)] = valueOf(index); });
    sink(slice, texels);
  };
  const auto handOnLights = [&](int first, const std::vector<IndirectLight>& lights) {
    handOn(layout.lightSlices + first,
           [&](size_t i) { return 1.0F - vec4(lights[i].skyShare, lights[i].ambientOcclusion); });
    if (layout.hasPbr)
      handOn(layout.lightSlices + first + 1, [&](size_t i) { return vec4(lights[i].bounced, 0); });
  };
  for (int slice = 0; slice < layout.lightSlices; ++slice) {
    const std::vector<vec4> shadows = traceShadows(map, layout, slice);
    handOn(slice, [&](size_t i) { return shadows[i]; });
  }

  if (!diffuse_) diffuse_.emplace(recordTexels(map) * medianFootprint(map), layout.hasPbr);
  PathTracer tracer{scene_, sky_, {}, brightest_, map.effort()};
  for (const Light& light : stillLights_) tracer.lights.emplace_back(light, worldToRays());
  const std::vector<IndirectLight> diffuse = traceDiffuse(map, tracer, *diffuse_, false);
  handOnLights(0, diffuse);
  if (layout.hasPbr)
    handOnLights(2, ReflectionTracer{tracer, lights_, *diffuse_, 4 * recordTexels(map)}.trace(map, diffuse));
  if (layout.hasBehind) handOnLights(4, traceDiffuse(map, tracer, *diffuse_, true));
}

std::vector<vec4> LightTracer::traceShadows(const GBuffer& map, const TracedLayout& layout, int slice) const {
  std::vector<vec4> shadows(map.points().size(), vec4(0));
  for (size_t light = 0; light < lights_.size(); ++light) {
    const int slot = layout.slots[light];
    if (slot < 0 || slot / 4 != slice) continue;
    const std::vector<float> shares = traceVisibility(map, lights_[light], scene_);
    for (size_t i = 0; i < shares.size(); ++i) shadows[i][slot % 4] = 1 - shares[i];
  }
  return shadows;
}

}  // namespace headlight
