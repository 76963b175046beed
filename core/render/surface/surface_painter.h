#pragma once

#include <functional>

#include "core/gl/program.h"
#include "core/render/resources.h"
#include "core/render/sampling.h"
#include "core/render/software/culled_draw.h"
#include "core/render/surface/draw_list.h"
#include "core/render/surface/light_block.h"
#include "core/render/surface/surface_program.h"
#include "core/render/units.h"

namespace headlight {

/// What effects add to the programs of a colour pass.
struct LightingExtras {
  /// See TracedLayout.
  struct Traced {
    std::vector<int> slots;
    int lightLayers = 1;
    int layers = 0;
  };

  /// The Film's.
  std::string defines;
  bool hasOcclusion = false;
  /// For each of the frame's lights: its first shadow layer or −1, and whether it has six. Empty for none.
  std::vector<ivec2> shadowLayers;
  size_t shadowLayerCount = 0;
  Traced traced;
  /// Sets the effects' uniforms of the program in use.
  std::function<void(const gl::Program&)> setUniforms;
};

/// Draws surfaces into the bound target, each with the program made for what it needs.
class SurfacePainter {
 public:
  SurfacePainter(gl::Programs& programs, Resources& resources, bool culls)
      : programs_(programs), resources_(resources), culls_(culls) {}

  /// The frame and the view must live until the last item is painted.
  void begin(const Frame& frame, const View& view, Output output, LightingExtras extras = {});
  void beginLayers(const Frame& frame, const View& view, const std::vector<const Layer*>& wanted);
  /// All that is painted in one window must go to targets of one size. It starts at the sampling's first
  /// pass.
  void setWindow(const Window& window, const Sampling& sampling = {});
  void setPass(size_t pass);
  /// With the pass's shift.
  const Window& window() const { return shifted_; }

  /// The opaque items, and the solid fragments of the translucent ones. For depths, shapes and layers, a
  /// fragment is solid if it is at least half opaque.
  void paintSolid(const DrawList& list);
  void paint(const DrawItem& item, Coverage coverage);

 private:
  SurfaceFiles filesFor(const DrawItem& item, Coverage coverage) const;
  const MaterialLayout& layoutOf(const SurfaceFiles& files);
  SurfaceVariant variantFor(const DrawItem& item, Coverage coverage, std::vector<Lookup>& lookups);
  const gl::Program& use(const SurfaceVariant& variant);
  void setPassUniforms(const gl::Program& program) const;
  void setUserUniforms(const gl::Program& program) const;
  void setItemUniforms(const gl::Program& program, const DrawItem& item) const;
  void setTransmissionUniforms(const gl::Program& program, const DrawItem& item) const;

  gl::Programs& programs_;
  Resources& resources_;
  bool culls_;
  CulledDraw culled_;
  LightBlock classicLights_;
  LightBlock linearLights_;
  std::map<SurfaceFiles, MaterialLayout> layouts_;
  const Frame* frame_ = nullptr;
  const View* view_ = nullptr;
  Output output_ = Output::Color;
  LightingExtras extras_;
  std::vector<const Layer*> layers_;
  std::string passDefines_;
  std::map<SurfaceVariant, const gl::Program*> passPrograms_;
  Window window_;
  Window shifted_;
  Sampling sampling_;
  mat4 viewToClip_{1};
};

}  // namespace headlight
