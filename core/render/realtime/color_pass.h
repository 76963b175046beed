#pragma once

#include "core/render/realtime/effects/background.h"
#include "core/render/realtime/effects/environment_light.h"
#include "core/render/realtime/effects/ground.h"
#include "core/render/realtime/effects/occlusion.h"
#include "core/render/realtime/effects/shadows.h"
#include "core/render/realtime/effects/soft_shadows.h"
#include "core/render/realtime/effects/transparency.h"
#include "core/render/realtime/sample_target.h"

namespace headlight {

/// Draws a sharp picture through a pinhole, a tile at a time.
///
/// Where pbr surfaces blend or refract, the shaders write light, and the Film develops it. Otherwise each
/// shader develops its own samples, which gives the same picture sooner, and lets classic surfaces blend as
/// sRGB.
class ColorPass {
 public:
  ColorPass(gl::Programs& programs, SurfacePainter& painter) : programs_(programs), painter_(painter) {}

  /// `needsLight` makes the shaders write light even where they could develop their own samples.
  void draw(const Frame& frame, bool needsLight, Film& film, Log& log);

 private:
  /// What holds for all tiles of one picture.
  struct Plan {
    const Frame& frame;
    const View& view;
    const DrawList& list;
    const FilmPrograms& programs;
    /// The splat pass is null unless there are splats to be laid among the surfaces.
    SplatPass* splats;
    bool writesLight;
    Sampling sampling;

    bool blends() const { return writesLight || splats != nullptr || !list.translucent.empty(); }
  };

  LightingExtras prepareLighting(const Plan& plan);
  /// Draws all passes of a tile. The window is as large as the largest tile.
  void drawTile(const Plan& plan, const Window& window, bool isDirect, FilmTile& film);
  void drawInTarget(const Plan& plan, const Window& window, std::optional<GLenum> format);
  /// With Headlight's own rasteriser and nothing to blend, the samples need not pass through a framebuffer.
  void drawInMemory(const Plan& plan, const Window& window, const raster::Canvas& canvas);
  void drawBackdrop(const Plan& plan, ivec2 size);

  gl::Programs& programs_;
  SurfacePainter& painter_;
  const bool canMultisample_ = gl::integer(GL_MAX_SAMPLES) >= 4;
  SampleTarget target_;
  std::vector<DeepPixel> samples_;
  std::vector<DeepPixel> groundSamples_;
  TransparencyPass transparency_;
  EnvironmentLight environment_;
  BackgroundPass background_;
  ShadowPass shadows_;
  SoftShadowPass softShadows_;
  OcclusionPass occlusion_;
  GroundPass ground_;
  ShapePass shapes_;
};

}  // namespace headlight
