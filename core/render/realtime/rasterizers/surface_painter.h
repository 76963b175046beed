#pragma once

#include "core/render/realtime/rasterizers/cpu_rasterizer.h"

namespace headlight {

/// Draws the surfaces of a pass, with the driver's rasteriser or with Headlight's own.
class SurfacePainter {
 public:
  SurfacePainter(gl::Programs& programs, Resources& resources)
      : resources_(resources), shaders_(programs, resources), cpu_(programs, shaders_) {}

  /// Picks the rasteriser for solid surfaces, in all passes from now on.
  void setUsesCpu(bool usesCpu) { usesCpu_ = usesCpu; }
  bool usesCpu() const { return usesCpu_; }

  void begin(const Frame& frame, const View& view, Output output, LightingExtras extras = {}) {
    shaders_.begin(frame, view, output, std::move(extras));
  }
  void beginAovs(const Frame& frame, const View& view, const std::vector<const Aov*>& wanted) {
    shaders_.beginAovs(frame, view, wanted);
  }
  void setWindow(const Window& window, const Sampling& sampling = {}, size_t pass = 0) {
    shaders_.setWindow(window, sampling, pass);
  }
  const Window& window() const { return shaders_.window(); }

  /// Draws the opaque items, and the solid fragments of the translucent ones. For depths, shapes and AOVs, a
  /// fragment is solid if it is at least half opaque. The target must be bound, with its depths cleared. They
  /// are written if the pass is for depth or colour, or has translucent items to follow.
  void paintSolid(const DrawList& list, const gl::Target& target, DepthOptions depth = {});
  /// Draws the solid surfaces into memory, always with Headlight's rasteriser. `overlay` may be null.
  void paintSolid(const DrawList& list, const raster::Viewport& viewport, const raster::Canvas& canvas,
                  const raster::Overlay* overlay);
  /// Translucent surfaces always go through the driver's rasteriser.
  void paintTranslucent(const DrawList& list, Coverage coverage);

 private:
  void addCall(const DrawItem& item, Coverage coverage, std::vector<DrawCall>& calls) const;
  std::vector<DrawCall> solidCalls(const DrawList& list) const;

  Resources& resources_;
  SurfaceShaders shaders_;
  CpuRasterizer cpu_;
  bool usesCpu_ = false;
};

}  // namespace headlight
