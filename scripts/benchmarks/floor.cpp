// The floor of a workload: an empty context, reading the files' bytes, and bare draw calls, one after
// another. The models are parsed and framed outside the clock. Usage: floor SIZE FRAMES MODEL...
#include <array>
#include <fstream>

#include "core/gl/device.h"
#include "core/gl/target.h"
#include "core/render/resources.h"
#include "core/render/surface/draw_list.h"
#include "core/scene/read/load.h"
#include "core/scene/shot_list.h"

namespace headlight {
namespace {

void readBytes(const char* path) {
  std::vector<char> buffer(1 << 18);
  std::ifstream file(path, std::ios::binary);
  while (file.read(buffer.data(), std::ssize(buffer))) {
  }
}

/// Draws triangles in one colour, with 4 samples and the culling that the renderer would use.
class BareRenderer {
 public:
  void draw(const Frame& frame) {
    if (!program_) link();
    const ivec2 size = frame.settings.size;
    samples_.require({.size = size, .colors = {GL_RGBA8}, .depth = true, .samples = 4});
    resolved_.require({.size = size, .colors = {GL_RGBA8}});
    samples_.clear(vec4(0));
    resources_.forgetExpired();
    glUseProgram(program_.id());
    glEnable(GL_DEPTH_TEST);
    glFrontFace(GL_CW);
    const View view(frame.camera);
    for (const DrawItem& item : makeDrawList(frame, view).opaque) {
      const mat4 toClip(view.viewToClip({dvec2(0), size}) * item.meshToView);
      glUniformMatrix4fv(glGetUniformLocation(program_.id(), "toClip"), 1, GL_FALSE, &toClip[0].x);
      gl::setEnabled(GL_CULL_FACE, item.culling == Culling::Backs);
      resources_.mesh(item.draw->mesh).draw(item.mesh(), item.partIndex);
    }
    samples_.resolveInto(resolved_);
    pixels_.resize(static_cast<size_t>(size.x) * static_cast<size_t>(size.y));
    glReadPixels(0, 0, size.x, size.y, GL_RGBA, GL_UNSIGNED_BYTE, pixels_.data());
    gl::checkErrors("drawing");
  }

 private:
  void link() {
    constexpr std::array<std::pair<GLenum, const char*>, 2> stages = {
        {{GL_VERTEX_SHADER,
          "#version 330 core\nlayout(location = 0) in vec4 p; uniform mat4 toClip;"
          "void main() { gl_Position = toClip * p; }"},
         {GL_FRAGMENT_SHADER, "#version 330 core\nout vec4 color; void main() { color = vec4(0.5); }"}}};
    program_ = gl::ProgramObject(glCreateProgram());
    for (const auto& [stage, source] : stages) {
      const gl::Shader shader(glCreateShader(stage));
      glShaderSource(shader.id(), 1, &source, nullptr);
      glCompileShader(shader.id());
      glAttachShader(program_.id(), shader.id());
    }
    glLinkProgram(program_.id());
  }

  gl::ProgramObject program_;
  gl::Target samples_;
  gl::Target resolved_;
  Resources resources_;
  std::vector<Pixel> pixels_;
};

void measureFloor(const char* size, int frames, std::span<char*> models) {
  const Stopwatch sinceStart;
  const gl::Context context({});
  const double contextSeconds = sinceStart.seconds();
  double readSeconds = 0;
  double drawSeconds = 0;
  BareRenderer renderer;
  for (const char* model : models) {
    Log log;
    Files files;
    Assets assets(files, log);
    const Override sizeFlag{"image.size", parseFlagValue(size, "SIZE")};
    Scene scene = loadScene({.input = model, .overrides = {sizeFlag}}, assets);
    std::vector<Shot> planned = sequenceShots(scene, frames, {});
    const ShotList shots(std::move(scene), std::move(planned));
    const Stopwatch reading;
    readBytes(model);
    readSeconds += reading.seconds();
    const Stopwatch drawing;
    for (size_t i = 0; i < shots.size(); ++i) renderer.draw(shots.frame(i));
    drawSeconds += drawing.seconds();
  }
  fmt::print("{} {} {}\n", contextSeconds, readSeconds, drawSeconds);
}

}  // namespace
}  // namespace headlight

int main(int argc, char** argv) {
  if (argc < 4) return 2;
  headlight::measureFloor(argv[1], std::stoi(argv[2]), std::span(argv + 3, argv + argc));
}
