#include "core/render/realtime/sample_target.h"

#include <bit>

#include "core/image/color.h"

namespace headlight {
namespace {

/// This is several times as quick as glm's, since light is never negative. Infinity becomes 65,536.
float fromHalf(uint16_t half) {
  return std::bit_cast<float>((half & 0x7FFFU) << 13) * 0x1p112F;
}

}  // namespace

std::vector<Tile> drawableTiles(ivec2 picture, int scale, int mostSide) {
  return tilesOf(picture, std::min(mostSide, gl::integer(GL_MAX_RENDERBUFFER_SIZE)) / scale);
}

const gl::Target& SampleTarget::begin(ivec2 size, std::optional<GLenum> format, int multisamples,
                                      const vec4& background) {
  if (format) {
    samples_.require({.size = size, .colors = {*format}, .depth = true, .samples = multisamples});
    samples_.clear(background);
    return samples_;
  }
  // Blending needs the alphas of both attachments, so a sample's own alpha goes beside its untoned sum.
  samples_.require({.size = size, .colors = {GL_RGBA16F, GL_RG16F}, .depth = true});
  const vec3 color = srgbToLinear(background);
  samples_.clear(vec4(color, 1));
  const vec4 shares(background.a, color.r + color.g + color.b, 0, 1);
  glClearBufferfv(GL_COLOR, 1, &shares.x);
  return samples_;
}

void SampleTarget::beginFlat(ivec2 size, GLenum format, const vec4& background) {
  samples_.require({.size = size, .colors = {format}});
  samples_.clear(background);
}

void SampleTarget::read(const raster::Canvas& canvas) {
  const gl::TargetSpec& spec = samples_.spec();
  if (spec.samples > 1) {
    resolved_.require({.size = spec.size, .colors = spec.colors});
    samples_.resolveInto(resolved_);
  }
  (spec.samples > 1 ? resolved_ : samples_).read(0, {ivec2(0), canvas.size, canvas.rowLength}, canvas.pixels);
}

void SampleTarget::readLight(FilmTile& film, int scale) {
  const ivec2 size = film.area().size * scale;
  colors_.resize(areaOf(size));
  shares_.resize(areaOf(size));
  samples_.read(0, {ivec2(0), size, size.x}, colors_.data());
  samples_.read(1, {ivec2(0), size, size.x}, shares_.data());
  film.addLight(scale, [&](int row, std::span<FilmSample> samples) {
    size_t i = indexIn(size, {0, row});
    for (FilmSample& sample : samples) {
      const vec3 color(fromHalf(colors_[i].r), fromHalf(colors_[i].g), fromHalf(colors_[i].b));
      sample = {color, std::min(fromHalf(shares_[i].x), 1.0F), fromHalf(shares_[i].y)};
      ++i;
    }
  });
}

}  // namespace headlight
