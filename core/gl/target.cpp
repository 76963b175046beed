#include "core/gl/target.h"

#include "core/base/error.h"

namespace headlight::gl {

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

void checkErrors(const char* doing) {
  const GLenum error = glGetError();
  if (error == GL_NO_ERROR) return;
  if (error == GL_OUT_OF_MEMORY)
    throw DriverError("the driver ran out of memory while {}; free some, or try --device cpu", doing);
  throw DriverError("the driver reported error {:#x} while {}; try --device cpu, and run 'headlight doctor'",
                    error, doing);
}

}  // namespace headlight::gl
