#include "core/gl/program.h"

#include <vector>

#include "core/base/system/environment_variables.h"
#include "core/base/system/output_file.h"
#include "core/base/text/strings.h"
#include "core/gl/shader_source.h"

namespace headlight::gl {
namespace {

struct Stage {
  GLenum kind;
  /// The file ending by which glslang knows it.
  const char* ending;
  ShaderSource source;
};

template <typename GetLength, typename GetLog>
std::string logOf(GLuint object, const GetLength& getLength, const GetLog& getLog) {
  GLint length = 0;
  getLength(object, GL_INFO_LOG_LENGTH, &length);
  std::vector<char> log(static_cast<size_t>(length) + 1);
  getLog(object, length, nullptr, log.data());
  return std::string(trimmed(log.data()));
}

Shader compile(const Stage& stage) {
  Shader shader(glCreateShader(stage.kind));
  const char* text = stage.source.text.c_str();
  glShaderSource(shader.id(), 1, &text, nullptr);
  glCompileShader(shader.id());
  GLint compiled = 0;
  glGetShaderiv(shader.id(), GL_COMPILE_STATUS, &compiled);
  if (compiled == 0)
    throw CompileError("compile " + joined(stage.source.files, " + "),
                       logOf(shader.id(), glGetShaderiv, glGetShaderInfoLog));
  return shader;
}

void dump(const std::vector<Stage>& stages, const fs::path& folder) {
  std::string all;
  for (const Stage& stage : stages) all += stage.source.text;
  try {
    for (const Stage& stage : stages) {
      const fs::path path = folder / fmt::format("{:016x}.{}", std::hash<std::string>()(all), stage.ending);
      if (!fs::exists(path)) writeFile(path, stage.source.text);
    }
  } catch (const std::runtime_error&) {
    // A copy for a validator is not worth failing the picture for.
  }
}

}  // namespace

CompileError::CompileError(const std::string& what, std::string driverLog)
    : MachineError("the driver cannot {}; try --device cpu. It says: {}", what,
                   replaced(driverLog, "\n", " / ")),
      log(std::move(driverLog)) {}

Program::Program(const ProgramSpec& spec) : program_(glCreateProgram()) {
  std::vector<Stage> stages;
  stages.push_back({GL_VERTEX_SHADER, "vert", assembleShader(spec.vertex, spec.defines)});
  if (!spec.geometry.empty())
    stages.push_back({GL_GEOMETRY_SHADER, "geom", assembleShader(spec.geometry, spec.defines)});
  stages.push_back({GL_FRAGMENT_SHADER, "frag", assembleShader(spec.fragment, spec.defines)});
  stages.back().source.text += spec.appendix;
  for (const Stage& stage : stages) glAttachShader(program_.id(), compile(stage).id());

  glLinkProgram(program_.id());
  GLint linked = 0;
  glGetProgramiv(program_.id(), GL_LINK_STATUS, &linked);
  if (linked == 0)
    throw CompileError("link " + joined(spec.fragment, " + "),
                       logOf(program_.id(), glGetProgramiv, glGetProgramInfoLog));
  if (const std::string folder = environmentValue("HEADLIGHT_SHADER_DUMP"); !folder.empty())
    dump(stages, folder);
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

const Program& Programs::useOnScreen(const std::string& fragment, const std::string& defines) {
  ProgramSpec spec;
  spec.vertex = {"common/screen.vert"};
  spec.fragment = {fragment};
  spec.defines = defines;
  return use(spec);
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
