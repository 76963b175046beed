#pragma once

#include "core/gl/program.h"
#include "core/render/draw_list.h"
#include "core/render/light_block.h"
#include "core/render/resources.h"

namespace headlight {

/// Which fragments of a surface a pass keeps. See coverage.glsl.
enum class Coverage { Whole, CutOut, SolidParts, NextLayer };

/// Texture units: a material's maps come first.
enum Unit { OpaqueDepthUnit = mapCount, PeeledDepthUnit };

/// Draws lit surfaces into the bound target, each with the program made for what it needs.
class SurfacePainter {
 public:
  SurfacePainter(gl::Programs& programs, Resources& resources) : programs_(programs), resources_(resources) {}

  /// The frame and the view must live until the last item is painted.
  void beginFrame(const Frame& frame, const View& view);
  void setWindow(const Window& window);

  /// The opaque items, and the fully solid fragments of the translucent ones.
  void paintSolid(const DrawList& list);
  void paint(const DrawItem& item, Coverage coverage);

 private:
  gl::ProgramSpec programFor(const DrawItem& item, Coverage coverage) const;
  void setMaterial(const gl::Program& program, const DrawItem& item) const;
  void bindMaps(const gl::Program& program, const Material& material);

  gl::Programs& programs_;
  Resources& resources_;
  LightBlock lightBlock_;
  const Frame* frame_ = nullptr;
  const View* view_ = nullptr;
  Window window_;
  std::string frameDefines_;
  mat4 viewToClip_{1};
};

}  // namespace headlight
