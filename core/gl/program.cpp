#include "core/gl/program.h"

#include <array>
#include <vector>

#include "core/base/embedded.h"
#include "core/base/error.h"
#include "core/base/text/strings.h"

namespace headlight::gl {
namespace {

/// Expands #include "name", each file once. #line keeps the driver's messages true: its number for a file is
/// the index in `files`.
void appendSource(const std::string& name, std::string& source, std::vector<std::string>& files) {
  if (std::find(files.begin(), files.end(), name) != files.end()) return;
  const size_t number = files.size();
  files.push_back(name);
  source += fmt::format("#line 1 {}\n", number);
  int lineNumber = 0;
  for (const std::string& line : split(embeddedFile(name), '\n')) {
    ++lineNumber;
    if (line.starts_with("#include")) {
      appendSource(split(line, '"').at(1), source, files);
      source += fmt::format("#line {} {}\n", lineNumber + 1, number);
    } else {
      source += line + '\n';
    }
  }
}

Shader compile(GLenum stage, const std::string& name, const std::string& defines) {
  std::string source = "#version 330 core\n" + defines;
  std::vector<std::string> files;
  appendSource(name, source, files);
  Shader shader(glCreateShader(stage));
  const char* text = source.c_str();
  glShaderSource(shader.id(), 1, &text, nullptr);
  glCompileShader(shader.id());
  GLint compiled = 0;
  glGetShaderiv(shader.id(), GL_COMPILE_STATUS, &compiled);
  if (compiled != 0) return shader;
  std::array<char, 4096> log{};
  glGetShaderInfoLog(shader.id(), log.size(), nullptr, log.data());
  throw MachineError("the driver cannot compile {}; try --device cpu. It says: {}", joined(files, " + "),
                     replaced(trimmed(log.data()), "\n", " / "));
}

}  // namespace

Program::Program(const ProgramSpec& spec) : program_(glCreateProgram()) {
  glAttachShader(program_.id(), compile(GL_VERTEX_SHADER, spec.vertex, spec.defines).id());
  if (!spec.geometry.empty())
    glAttachShader(program_.id(), compile(GL_GEOMETRY_SHADER, spec.geometry, spec.defines).id());
  glAttachShader(program_.id(), compile(GL_FRAGMENT_SHADER, spec.fragment, spec.defines).id());
  glLinkProgram(program_.id());
  GLint linked = 0;
  glGetProgramiv(program_.id(), GL_LINK_STATUS, &linked);
  if (linked != 0) return;
  std::array<char, 4096> log{};
  glGetProgramInfoLog(program_.id(), log.size(), nullptr, log.data());
  throw MachineError("the driver cannot link {}; try --device cpu. It says: {}", spec.fragment,
                     replaced(trimmed(log.data()), "\n", " / "));
}

void Program::bindBlock(const char* name, GLuint binding) const {
  const GLuint block = glGetUniformBlockIndex(program_.id(), name);
  if (block != GL_INVALID_INDEX) glUniformBlockBinding(program_.id(), block, binding);
}

GLint Program::locationOf(std::string_view name) const {
  if (const auto known = locations_.find(name); known != locations_.end()) return known->second;
  const std::string key(name);
  return locations_[key] = glGetUniformLocation(program_.id(), key.c_str());
}

const Program& Programs::use(const ProgramSpec& spec) {
  const Program& program = programs_.try_emplace(spec, spec).first->second;
  program.use();
  return program;
}

void Programs::fillViewport() {
  glDisable(GL_DEPTH_TEST);
  drawWithoutVertices(GL_TRIANGLES, 3);
}

void Programs::drawWithoutVertices(GLenum mode, int count) {
  if (!noAttributes_) noAttributes_ = VertexArray::create();
  glBindVertexArray(noAttributes_.id());
  glDisable(GL_CULL_FACE);
  glDrawArrays(mode, 0, count);
}

}  // namespace headlight::gl
