#include "core/gl/target.h"

#include <array>

#include "core/base/error.h"

namespace headlight::gl {
namespace {

/// How the texels of an internal format are copied as they are.
struct TexelLayout {
  GLenum format;
  GLenum channels;
  GLenum type;
  size_t bytes;
};

TexelLayout texelLayoutOf(GLenum format) {
  constexpr auto layouts = std::to_array<TexelLayout>({{GL_R8, GL_RED, GL_UNSIGNED_BYTE, 1},
                                                       {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, 4},
                                                       {GL_RGBA16, GL_RGBA, GL_UNSIGNED_SHORT, 8},
                                                       {GL_RG16F, GL_RG, GL_HALF_FLOAT, 4},
                                                       {GL_RGBA16F, GL_RGBA, GL_HALF_FLOAT, 8},
                                                       {GL_R32F, GL_RED, GL_FLOAT, 4},
                                                       {GL_RGBA32F, GL_RGBA, GL_FLOAT, 16}});
  size_t index = 0;
  while (layouts.at(index).format != format) ++index;
  return layouts[index];
}

}  // namespace

void Target::attach(GLenum attachment, GLenum format, Texture& texture, Renderbuffer& samples) const {
  if (spec_.samples > 1) {
    samples = Renderbuffer::create();
    glBindRenderbuffer(GL_RENDERBUFFER, samples.id());
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, spec_.samples, format, spec_.size.x, spec_.size.y);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, samples.id());
    return;
  }
  texture = Texture::create();
  bindTexture(0, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, static_cast<GLint>(format), spec_.size.x, spec_.size.y, 0,
               attachment == GL_DEPTH_ATTACHMENT ? GL_DEPTH_COMPONENT : GL_RGBA, GL_FLOAT, nullptr);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glFramebufferTexture2D(GL_FRAMEBUFFER, attachment, GL_TEXTURE_2D, texture.id(), 0);
  glBindTexture(GL_TEXTURE_2D, 0);
}

void Target::attachDepthSlices() {
  depth_ = Texture::create();
  bindTexture(0, depth_, 0, GL_TEXTURE_2D_ARRAY);
  glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_DEPTH_COMPONENT24, spec_.size.x, spec_.size.y, spec_.depthSlices, 0,
               GL_DEPTH_COMPONENT, GL_FLOAT, nullptr);
  selectDepthSlice(0);
  glBindTexture(GL_TEXTURE_2D_ARRAY, 0);
}

void Target::selectDepthSlice(int slice) {
  bind();
  depthSlice_ = slice;
  glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, depth_.id(), 0, slice);
}

void Target::require(const TargetSpec& spec) {
  if (spec == spec_) return;
  *this = Target();
  spec_ = spec;
  framebuffer_ = Framebuffer::create();
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_.id());
  std::vector<GLenum> attachments;
  for (const GLenum format : spec.colors) {
    attachments.push_back(GL_COLOR_ATTACHMENT0 + static_cast<GLenum>(attachments.size()));
    attach(attachments.back(), format, colors_.emplace_back(), colorSamples_.emplace_back());
  }
  if (attachments.empty()) attachments = {GL_NONE};
  glDrawBuffers(static_cast<GLsizei>(attachments.size()), attachments.data());
  glReadBuffer(attachments[0]);
  // A shader that reads depth back must find exactly its own gl_FragCoord.z, which takes a float.
  const GLenum depthFormat = spec.samples > 1 ? GL_DEPTH_COMPONENT24 : GL_DEPTH_COMPONENT32F;
  if (spec.depth) attach(GL_DEPTH_ATTACHMENT, depthFormat, depth_, depthSamples_);
  if (spec.depthSlices > 0) attachDepthSlices();
  if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
    spec_ = {};
    throw DriverError("the driver cannot make a {}x{} target; free some memory, or try --device cpu",
                      spec.size.x, spec.size.y);
  }
}

void Target::bind() const {
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_.id());
  glViewport(0, 0, spec_.size.x, spec_.size.y);
}

void Target::clear(const vec4& color) const {
  bind();
  glClearColor(color.r, color.g, color.b, color.a);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

void Target::resolveInto(const Target& other) const {
  blitInto(other, GL_COLOR_BUFFER_BIT);
}

void Target::copyDepthInto(const Target& other) const {
  blitInto(other, GL_DEPTH_BUFFER_BIT);
}

void Target::blitInto(const Target& other, GLbitfield buffers) const {
  other.bind();
  glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer_.id());
  glBlitFramebuffer(0, 0, spec_.size.x, spec_.size.y, 0, 0, spec_.size.x, spec_.size.y, buffers, GL_NEAREST);
  other.bind();
}

size_t Target::texelBytes(size_t attachment) const {
  return texelLayoutOf(spec_.colors[attachment]).bytes;
}

void Target::read(size_t attachment, const Region& region, void* texels) const {
  const TexelLayout layout = texelLayoutOf(spec_.colors[attachment]);
  glReadBuffer(GL_COLOR_ATTACHMENT0 + static_cast<GLenum>(attachment));
  glPixelStorei(GL_PACK_ROW_LENGTH, region.rowLength);
  glReadPixels(region.corner.x, region.corner.y, region.size.x, region.size.y, layout.channels, layout.type,
               texels);
  glPixelStorei(GL_PACK_ROW_LENGTH, 0);
  glReadBuffer(GL_COLOR_ATTACHMENT0);
}

void Target::write(size_t attachment, const Region& region, const void* texels) const {
  const TexelLayout layout = texelLayoutOf(spec_.colors[attachment]);
  bindTexture(0, colors_[attachment]);
  glPixelStorei(GL_UNPACK_ROW_LENGTH, region.rowLength);
  glTexSubImage2D(GL_TEXTURE_2D, 0, region.corner.x, region.corner.y, region.size.x, region.size.y,
                  layout.channels, layout.type, texels);
  glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
  glBindTexture(GL_TEXTURE_2D, 0);
}

std::vector<float> Target::readDepth() const {
  std::vector<float> depths(areaOf(spec_.size));
  glReadPixels(0, 0, spec_.size.x, spec_.size.y, GL_DEPTH_COMPONENT, GL_FLOAT, depths.data());
  return depths;
}

void Target::writeDepth(const Region& region, const float* depths) const {
  const auto& [corner, size, rowLength] = region;
  const GLenum kind = spec_.depthSlices > 0 ? GL_TEXTURE_2D_ARRAY : GL_TEXTURE_2D;
  bindTexture(0, depth_, 0, kind);
  glPixelStorei(GL_UNPACK_ROW_LENGTH, rowLength);
  if (spec_.depthSlices > 0) {
    glTexSubImage3D(kind, 0, corner.x, corner.y, depthSlice_, size.x, size.y, 1, GL_DEPTH_COMPONENT, GL_FLOAT,
                    depths);
  } else {
    glTexSubImage2D(kind, 0, corner.x, corner.y, size.x, size.y, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
  }
  glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
  glBindTexture(kind, 0);
}

void checkErrors(const char* doing) {
  const GLenum error = glGetError();
  if (error == GL_NO_ERROR) return;
  if (error == GL_OUT_OF_MEMORY)
    throw DriverError("the driver ran out of memory while {}; free some, or try --device cpu", doing);
  throw DriverError("the driver reported error {:#x} while {}; try --device cpu, and run 'headlight doctor'",
                    error, doing);
}

}  // namespace headlight::gl
