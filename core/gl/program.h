#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/error.h"
#include "core/base/math.h"
#include "core/gl/objects.h"

namespace headlight::gl {

/// For each stage the files in shaders/ that make it, and the #define lines that specialise them.
struct ProgramSpec {
  std::vector<std::string> vertex;
  std::vector<std::string> geometry;
  std::vector<std::string> fragment;
  std::string defines;
  /// Source text that follows the fragment stage's files.
  std::string appendix;

  auto operator<=>(const ProgramSpec&) const = default;  // NOLINT: clang-tidy 14 trips over generated code.
};

/// The driver refused a program.
class CompileError : public MachineError {
 public:
  CompileError(const std::string& what, std::string driverLog);

  std::string log;
};

class Program {
 public:
  /// Throws CompileError. If HEADLIGHT_SHADER_DUMP names a folder, the sources are kept there for a
  /// validator.
  explicit Program(const ProgramSpec& spec);

  void use() const { glUseProgram(program_.id()); }
  void bindBlock(const char* name, GLuint binding) const;

  // These set a uniform of the program in use. One that the compiler has dropped is passed over.
  void set(std::string_view name, int value) const { glUniform1i(locationOf(name), value); }
  void set(std::string_view name, float value) const { glUniform1f(locationOf(name), value); }
  void set(std::string_view name, const vec2& value) const { glUniform2fv(locationOf(name), 1, &value.x); }
  void set(std::string_view name, const vec3& value) const { glUniform3fv(locationOf(name), 1, &value.x); }
  void set(std::string_view name, const vec4& value) const { glUniform4fv(locationOf(name), 1, &value.x); }
  void set(std::string_view name, const mat3& value) const {
    glUniformMatrix3fv(locationOf(name), 1, GL_FALSE, &value[0].x);
  }
  void set(std::string_view name, const mat4& value) const {
    glUniformMatrix4fv(locationOf(name), 1, GL_FALSE, &value[0].x);
  }
  void set(std::string_view name, std::span<const float> values) const {
    glUniform1fv(locationOf(name), static_cast<GLsizei>(values.size()), values.data());
  }
  void set(std::string_view name, std::span<const vec2> values) const {
    glUniform2fv(locationOf(name), static_cast<GLsizei>(values.size()), &values[0].x);
  }

 private:
  GLint locationOf(std::string_view name) const;

  ProgramObject program_;
  mutable std::map<std::string, GLint, std::less<>> locations_;
};

/// Compiles each program once.
class Programs {
 public:
  /// Returns the program, which is left in use.
  const Program& use(const ProgramSpec& spec);

  /// Uses the program of a fragment shader that fillViewport() will run.
  const Program& useOnScreen(const std::string& fragment, const std::string& defines = "");

  size_t count() const { return programs_.size(); }

  /// Draws one triangle over the whole viewport.
  void fillViewport();
  /// Draws with a vertex shader that needs only gl_VertexID.
  void drawWithoutVertices(GLenum mode, int count);

 private:
  std::map<ProgramSpec, Program> programs_;
  VertexArray noAttributes_;
};

}  // namespace headlight::gl
