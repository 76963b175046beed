#include "core/render/film.h"

#include "core/base/parallel.h"
#include "core/image/color.h"
#include "core/render/defines.h"
#include "core/render/tiles.h"

namespace headlight {
namespace {

void readPixels(Image& picture, ivec2 corner, ivec2 size) {
  glPixelStorei(GL_PACK_ROW_LENGTH, picture.width);
  glReadPixels(0, 0, size.x, size.y, GL_RGBA, GL_UNSIGNED_BYTE, &picture.at(corner.x, corner.y));
  glPixelStorei(GL_PACK_ROW_LENGTH, 0);
}

/// With straight alpha. `full` is the sum of opaque samples. A pixel that rounds to clear has no colour.
vec4 meanOf(const vec4& sum, float full) {
  return sum.a * 255 < full / 2 ? vec4(0) : sum / vec4(vec3(sum.a), full);
}

}  // namespace

template <typename Sample, typename Sum>
void Film::Sums<Sample, Sum>::add(ivec2 size, int scale, GLenum type) {
  const auto width = static_cast<size_t>(size.x);
  const auto side = static_cast<size_t>(scale);
  drawn.resize(sums.size() * side * side);
  glReadPixels(0, 0, size.x * scale, size.y * scale, GL_RGBA, type, drawn.data());
  parallelRanges(sums.size(), [&](size_t first, size_t end) {
    const Sample* sample = drawn.data() + first / width * width * side * side;
    for (size_t y = first / width * side; y < end / width * side; ++y) {
      Sum* row = &sums[y / side * width];
      for (size_t x = 0; x < width; ++x) {
        for (size_t i = 0; i < side; ++i) row[x] += Sum(*sample++);
      }
    }
  });
}

std::string Film::defines(const Settings& settings) {
  return define("FILM_IS_LINEAR", settings.isFilmLinear) + define("TONE_MAP", settings.toneMap);
}

void Film::setUniforms(const gl::Program& program, const Settings& settings) {
  program.set("exposure", static_cast<float>(std::exp2(settings.exposure)));
}

Image Film::expose(const Settings& settings, const Sampling& sampling, const DrawPass& draw) {
  const bool isLinear = settings.isFilmLinear;
  // What the driver draws is then the picture, with no sums or division left to do.
  const bool isDirect = sampling.isOnePass() && !settings.isTransparent() && !isLinear;
  const Tiles tiles(settings.size, sampling.scale);
  gl::TargetSpec spec{.size = tiles.size * sampling.scale};
  spec.colors.push_back(isLinear ? GL_RGBA16F : isDirect ? GL_RGBA8 : GL_RGBA16);
  if (sampling.multisamples > 1) resolved_.require(spec);
  spec.depth = true;
  spec.samples = sampling.multisamples;
  samples_.require(spec);

  // Rounded here, so that every driver and target format stores the same byte.
  vec4 background = vec4(toPixel(settings.background)) / 255.0F;
  if (isLinear) background = vec4(srgbToLinear(background), background.a);
  const auto drawPass = [&](ivec2 corner, size_t pass) {
    samples_.clear(background);
    draw({corner, tiles.size}, pass, samples_);
    if (sampling.multisamples > 1) samples_.resolveInto(resolved_);
  };
  const auto addPasses = [&](auto& sums, GLenum type, ivec2 corner, ivec2 used) {
    sums.clear(used);
    for (size_t pass = 0; pass < sampling.shifts.size(); ++pass) {
      drawPass(corner, pass);
      sums.add(used, sampling.scale, type);
    }
    return sampling.scale * sampling.scale * static_cast<int>(sampling.shifts.size());
  };

  Image picture(settings.size, settings.isTransparent());
  for (const ivec2 corner : tiles.corners) {
    const ivec2 used = glm::min(tiles.size, picture.size() - corner);
    if (isDirect) {
      drawPass(corner, 0);
      readPixels(picture, corner, used);
    } else if (isLinear) {
      developLight(settings, used, addPasses(light_, GL_FLOAT, corner, used));
      readPixels(picture, corner, used);
    } else {
      storeColors(picture, corner, used, addPasses(colors_, GL_UNSIGNED_SHORT, corner, used));
    }
  }
  return picture;
}

void Film::storeColors(Image& picture, ivec2 corner, ivec2 size, int count) const {
  const float full = static_cast<float>(count) * UINT16_MAX;
  const auto width = static_cast<size_t>(size.x);
  parallelRanges(colors_.sums.size(), [&](size_t first, size_t end) {
    for (size_t y = first / width; y < end / width; ++y) {
      Pixel* row = &picture.at(corner.x, corner.y + static_cast<int>(y));
      for (const glm::uvec4& sum : std::span(colors_.sums).subspan(y * width, width))
        *row++ = toPixel(meanOf(vec4(sum), full));
    }
  });
}

void Film::developLight(const Settings& settings, ivec2 size, int count) {
  for (vec4& sum : light_.sums) sum = meanOf(sum, static_cast<float>(count));
  developed_.require({.size = size, .colors = {GL_RGBA8}});
  developed_.bind();
  const gl::Texture means = gl::makeLinearTexture(GL_RGBA32F, size, GL_RGBA, light_.sums.data());
  const gl::Program& program =
      programs_.useOnScreen("film/develop.frag", enumerationDefines() + defines(settings));
  setUniforms(program, settings);
  program.set("means", 0);
  programs_.fillViewport();
}

}  // namespace headlight
