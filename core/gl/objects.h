#pragma once

#include <epoxy/gl.h>

#include <span>
#include <utility>

#include "core/base/math.h"

namespace headlight::gl {

/// Owns one GL object. It is move-only, and 0 means empty.
template <typename Kind>
class Owner {
 public:
  Owner() = default;
  explicit Owner(GLuint id) : id_(id) {}
  Owner(Owner&& other) noexcept : id_(std::exchange(other.id_, 0)) {}
  Owner& operator=(Owner&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Owner() {
    if (id_ != 0) Kind::destroy(id_);
  }

  static Owner create() {
    GLuint id = 0;
    Kind::create(id);
    return Owner(id);
  }

  GLuint id() const { return id_; }
  explicit operator bool() const { return id_ != 0; }

 private:
  GLuint id_ = 0;
};

/// A kind of object that has a glGen* and a glDelete* function. libepoxy keeps those in pointers.
template <auto& generate, auto& remove>
struct Generated {
  static void create(GLuint& id) { generate(1, &id); }
  static void destroy(GLuint id) { remove(1, &id); }
};

template <auto& remove>
struct Created {
  static void destroy(GLuint id) { remove(id); }
};

using Buffer = Owner<Generated<glGenBuffers, glDeleteBuffers>>;
using VertexArray = Owner<Generated<glGenVertexArrays, glDeleteVertexArrays>>;
using Texture = Owner<Generated<glGenTextures, glDeleteTextures>>;
using Sampler = Owner<Generated<glGenSamplers, glDeleteSamplers>>;
using Framebuffer = Owner<Generated<glGenFramebuffers, glDeleteFramebuffers>>;
using Renderbuffer = Owner<Generated<glGenRenderbuffers, glDeleteRenderbuffers>>;
using Query = Owner<Generated<glGenQueries, glDeleteQueries>>;
using Shader = Owner<Created<glDeleteShader>>;
using ProgramObject = Owner<Created<glDeleteProgram>>;

/// A buffer that holds the values, left bound to `target`.
template <typename Value>
Buffer makeBuffer(GLenum target, std::span<const Value> values) {
  Buffer buffer = Buffer::create();
  glBindBuffer(target, buffer.id());
  glBufferData(target, static_cast<GLsizeiptr>(values.size_bytes()), values.data(), GL_STATIC_DRAW);
  return buffer;
}

inline void bindTexture(int unit, const Texture& texture, GLuint sampler = 0, GLenum target = GL_TEXTURE_2D) {
  glActiveTexture(GL_TEXTURE0 + static_cast<GLenum>(unit));
  glBindTexture(target, texture.id());
  glBindSampler(static_cast<GLuint>(unit), sampler);
}

/// Sets the texture bound to `target` to linear filtering, with no mipmaps and no wrapping.
inline void filterLinearly(GLenum target) {
  glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexParameteri(target, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri(target, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
}

/// Makes a linearly filtered texture from floats, and leaves it bound to unit 0.
inline Texture makeLinearTexture(GLint format, ivec2 size, GLenum channels, const void* values) {
  Texture texture = Texture::create();
  bindTexture(0, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, format, size.x, size.y, 0, channels, GL_FLOAT, values);
  filterLinearly(GL_TEXTURE_2D);
  return texture;
}

inline int integer(GLenum name) {
  GLint value = 0;
  glGetIntegerv(name, &value);
  return value;
}

inline void setEnabled(GLenum capability, bool enabled) {
  (enabled ? glEnable : glDisable)(capability);
}

}  // namespace headlight::gl
