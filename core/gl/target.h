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
  /// If not 0, the depths are an array texture, of which one slice is drawn into at a time.
  int depthSlices = 0;

  bool operator==(const TargetSpec&) const = default;
};

/// Some of a target's pixels, and how many make a row where they are kept in memory.
struct Region {
  ivec2 corner;
  ivec2 size;
  int rowLength;
};

/// Returns the RGBA format that has 1 or 2 bytes a channel.
constexpr GLenum formatWith(int channelBytes) {
  return channelBytes == 1 ? GL_RGBA8 : GL_RGBA16;
}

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

  /// Copies the depths to a target of the same size, which is left bound.
  void copyDepthInto(const Target& other) const;

  /// Binds the target, with this slice of its depths attached.
  void selectDepthSlice(int slice);

  // These copy the texels of a bound target with one sample, in its own format.
  size_t texelBytes(size_t attachment) const;
  void read(size_t attachment, const Region& region, void* texels) const;
  void write(size_t attachment, const Region& region, const void* texels) const;
  std::vector<float> readDepth() const;
  void writeDepth(const Region& region, const float* depths) const;

  const TargetSpec& spec() const { return spec_; }
  const Texture& color(size_t attachment = 0) const { return colors_[attachment]; }
  const Texture& depth() const { return depth_; }

 private:
  void blitInto(const Target& other, GLbitfield buffers) const;
  void attach(GLenum attachment, GLenum format, Texture& texture, Renderbuffer& samples) const;
  void attachDepthSlices();

  TargetSpec spec_;
  Framebuffer framebuffer_;
  std::vector<Texture> colors_;
  Texture depth_;
  std::vector<Renderbuffer> colorSamples_;
  Renderbuffer depthSamples_;
  int depthSlice_ = 0;
};

/// Throws MachineError if a GL call has failed since the last check, so that no broken picture is saved.
void checkErrors(const char* doing);

}  // namespace headlight::gl
