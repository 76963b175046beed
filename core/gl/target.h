#pragma once

#include <vector>

#include "core/base/math.h"
#include "core/gl/objects.h"

namespace headlight::gl {

struct TargetSpec {
  ivec2 size{0};
  /// An internal format for each colour attachment.
  std::vector<GLenum> colors;
  bool depth = false;
  int samples = 1;

  bool operator==(const TargetSpec&) const = default;
};

/// A framebuffer with its attachments. With one sample they are textures that can be read.
class Target {
 public:
  /// Makes the attachments anew unless they already fit. Throws MachineError if the driver refuses.
  void require(const TargetSpec& spec);

  /// Binds it for drawing and reading, with a viewport that covers it.
  void bind() const;
  /// Binds it, fills the colour, and sets the depth to the far plane.
  void clear(const vec4& color) const;
  /// Averages the samples into a target of the same size and format, which is left bound.
  void resolveInto(const Target& other) const;

  /// To a target of the same size, which is left bound.
  void copyDepthInto(const Target& other) const;

  const TargetSpec& spec() const { return spec_; }
  const Texture& color(size_t attachment = 0) const { return colors_[attachment]; }
  const Texture& depth() const { return depth_; }

 private:
  void blitInto(const Target& other, GLbitfield buffers) const;
  void attach(GLenum attachment, GLenum format, Texture& texture, Renderbuffer& samples) const;

  TargetSpec spec_;
  Framebuffer framebuffer_;
  std::vector<Texture> colors_;
  Texture depth_;
  std::vector<Renderbuffer> colorSamples_;
  Renderbuffer depthSamples_;
};

/// Throws MachineError if a GL call has failed since the last check, so that no broken picture is saved.
void checkErrors(const char* doing);

}  // namespace headlight::gl
