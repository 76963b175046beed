#pragma once

#include <functional>

#include "core/film/sampling.h"
#include "core/gl/program.h"
#include "core/render/realtime/surface/draw_list.h"
#include "core/render/realtime/surface/light_block.h"
#include "core/render/realtime/surface/resources.h"
#include "core/render/realtime/surface/surface_program.h"
#include "core/render/realtime/surface/units.h"

namespace headlight {

/// What effects add to the programs of a colour pass.
struct LightingExtras {
  /// These are the TracedLayout's values. `slices` is 0 without soft shadows.
  struct Traced {
    std::vector<int> slots;
    int lightSlices = 1;
    int slices = 0;
  };

  /// The defines of the pass's FilmPrograms.
  std::string defines;
  bool hasOcclusion = false;
  /// For each of the frame's lights: its first shadow slice or −1, and whether it has six. Empty for none.
  std::vector<ivec2> shadowSlices;
  size_t shadowSliceCount = 0;
  Traced traced;
  /// Sets the effects' uniforms of the program in use.
  std::function<void(const gl::Program&)> setUniforms;
};

/// How a pass shades an item, and all others that shade alike.
struct Shading {
  const DrawItem* item;
  SurfaceVariant variant;
  std::vector<Lookup> lookups;
  MaterialValues values;
};

/// The programs of a pass, each made for what a surface needs, and their uniforms and textures.
class SurfaceShaders {
 public:
  SurfaceShaders(gl::Programs& programs, Resources& resources) : programs_(programs), resources_(resources) {}

  /// The frame and the view must live until the last item is shaded.
  void begin(const Frame& frame, const View& view, Output output, LightingExtras extras = {});
  void beginAovs(const Frame& frame, const View& view, const std::vector<const Aov*>& wanted);
  /// `pass` picks one of the sampling's shifts.
  void setWindow(const Window& window, const Sampling& sampling, size_t pass);

  const Frame& frame() const { return *frame_; }
  const View& view() const { return *view_; }
  Output output() const { return output_; }
  /// The window includes the pass's shift.
  const Window& window() const { return window_; }
  const dmat4& viewToClip() const { return viewToClip_; }

  Shading shadingOf(const DrawItem& item, Coverage coverage, Source source);
  /// Leaves the program in use, with all set that does not depend on where an item is.
  const gl::Program& use(const Shading& shading);

 private:
  SurfaceFiles filesFor(const DrawItem& item, Coverage coverage, Source source) const;
  const MaterialLayout& layoutOf(const SurfaceFiles& files);
  const gl::Program& programFor(const SurfaceVariant& variant);
  void setPassUniforms(const gl::Program& program) const;
  void setUserUniforms(const gl::Program& program) const;
  void setTransmissionUniforms(const gl::Program& program, const DrawItem& item) const;

  gl::Programs& programs_;
  Resources& resources_;
  LightBlock classicLights_;
  LightBlock linearLights_;
  std::map<SurfaceFiles, MaterialLayout> layouts_;
  const Frame* frame_ = nullptr;
  const View* view_ = nullptr;
  Output output_ = Output::Color;
  LightingExtras extras_;
  std::vector<const Aov*> aovs_;
  std::string passDefines_;
  std::map<SurfaceVariant, const gl::Program*> passPrograms_;
  Window window_;
  int scale_ = 1;
  dmat4 viewToClip_{1};
};

}  // namespace headlight
