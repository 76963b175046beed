#include "core/render/realtime/effects/environment_light.h"

#include "core/bsdf/reflectance.h"
#include "core/render/realtime/surface/units.h"

namespace headlight {
namespace {

gl::Texture makeReflectanceTable(bool withSheen) {
  const std::vector<vec2> microfacets = integrateReflectance();
  const std::vector<float> sheen = withSheen ? integrateSheen() : std::vector<float>(microfacets.size());
  std::vector<vec3> table(sheen.size());
  for (size_t i = 0; i < table.size(); ++i) table[i] = vec3(microfacets[i], sheen[i]);
  return gl::makeLinearTexture(GL_RGBA32F, ivec2(reflectanceSide), GL_RGB, table.data());
}

gl::Texture uploadCube(std::span<const Cube> levels) {
  gl::Texture texture = gl::Texture::create();
  gl::bindTexture(EnvironmentUnit, texture, 0, GL_TEXTURE_CUBE_MAP);
  GLint level = 0;
  for (const Cube& cube : levels) {
    for (GLenum face = 0; face < 6; ++face) {
      glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, level, GL_RGBA32F, cube.side, cube.side, 0, GL_RGB,
                   GL_FLOAT, &cube.texels[face * cube.texels.size() / 6]);
    }
    ++level;
  }
  glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MAX_LEVEL, level - 1);
  glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MIN_FILTER,
                  level > 1 ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR);
  return texture;
}

}  // namespace

void EnvironmentLight::prepare(const Frame& frame) {
  const std::shared_ptr<const Environment>& environment = frame.settings.environment.map;
  if (!environment) return;
  const bool needsSheen = !knowsSheen_ && frame.hasLobe(Lobe::Sheen);
  if (!reflectance_ || needsSheen) reflectance_ = makeReflectanceTable(knowsSheen_ = needsSheen);
  if (environment != uploaded_) {
    uploaded_ = environment;
    panorama_ = {};
    levels_ = uploadCube(environment->levels);
    irradiance_ = uploadCube({&environment->irradiance, 1});
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
  }
  gl::bindTexture(EnvironmentUnit, levels_, 0, GL_TEXTURE_CUBE_MAP);
  gl::bindTexture(IrradianceUnit, irradiance_, 0, GL_TEXTURE_CUBE_MAP);
  gl::bindTexture(ReflectanceUnit, reflectance_);
}

void EnvironmentLight::setUniforms(const gl::Program& program, const Frame& frame) const {
  if (!uploaded_) return;
  program.set("environmentMap", EnvironmentUnit);
  program.set("irradianceMap", IrradianceUnit);
  program.set("reflectanceTable", ReflectanceUnit);
  program.set("viewToEnvironment", mat3(rotation(1, -frame.environmentTurn) * frame.camera.toWorld));
  program.set("environmentIntensity", static_cast<float>(frame.environmentIntensity));
}

void EnvironmentLight::drawBackdrop(const Frame& frame, const Window& window, ivec2 size,
                                    const FilmPrograms& film) {
  if (!panorama_) {
    const Panorama source = uploaded_->panorama.reduced(gl::integer(GL_MAX_TEXTURE_SIZE));
    panorama_ = gl::makeLinearTexture(GL_RGBA32F, source.size, GL_RGB, source.pixels.data());
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT);
  }
  // Parallel rays would all see one point, so an orthographic camera gets the backdrop of a usual lens.
  const Lens& own = frame.camera.lens;
  const Lens lens = own.isOrthographic ? Lens::perspective(0.27, own.size) : own;
  const dvec2 step = dvec2(1, -1) / lens.focalLength * window.size / dvec2(size);
  const gl::Program& program = film.useOnScreen("effects/backdrop.frag");
  setUniforms(program, frame);
  program.set("pixelToRay",
              mat3(vec3(step.x, 0, 0), vec3(0, step.y, 0), vec3(lens.planePointAt(window.corner), -1)));
  program.set("panorama", 0);
  gl::bindTexture(0, panorama_);
  film.programs().fillViewport();
}

}  // namespace headlight
