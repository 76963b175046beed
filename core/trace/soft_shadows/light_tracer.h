#pragma once

#include "core/trace/soft_shadows/diffuse_light.h"
#include "core/trace/soft_shadows/g_buffer.h"

namespace headlight {

/// Which slices a map of traced light has, as effects/soft_shadows.glsl reads them. First come the lights'
/// shadows, four to a slice. Then an IndirectLight takes two: the diffuse one, the specular one, and that
/// from behind. A share is stored as 1 minus it, so that a slice of zeros hides nothing.
struct TracedLayout {
  explicit TracedLayout(const Frame& frame);

  /// For each of the frame's lights its place among the shadows, or −1.
  std::vector<int> slots;
  int lightSlices = 1;
  bool hasPbr = false;
  bool hasBehind = false;

  int sliceCount() const { return lightSlices + (hasBehind ? 6 : hasPbr ? 4 : 1); }
};

/// Works out soft shadows and indirect light with rays. While the scene, the sky and the lights keep still,
/// it keeps the diffuse light from frame to frame.
class LightTracer {
 public:
  using SliceSink = std::function<void(int slice, const std::vector<vec4>& texels)>;

  void update(const Frame& frame, const TracedLayout& layout);
  const dmat4& worldToRays() const { return scene_.worldToRays(); }
  void trace(const GBuffer& map, const TracedLayout& layout, const SliceSink& sink);

 private:
  std::vector<vec4> traceShadows(const GBuffer& map, const TracedLayout& layout, int slice) const;

  RayScene scene_;
  Sky sky_{nullptr, 0, 0};
  std::vector<RayLight> lights_;
  /// Only lights that keep still bounce, since any other would empty the caches in each frame.
  std::vector<Light> stillLights_;
  float brightest_ = 0;
  std::optional<DiffuseLight> diffuse_;
};

}  // namespace headlight
