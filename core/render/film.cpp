#include "core/render/film.h"

#include "core/base/parallel.h"
#include "core/image/color.h"
#include "core/render/defines.h"
#include "core/render/tiles.h"

namespace headlight {
namespace {

/// With straight alpha. `full` is the sum of opaque samples. A pixel that rounds to clear has no colour.
vec4 meanOfSamples(const vec4& sum, float full) {
  return sum.a * 255 < full / 2 ? vec4(0) : sum / vec4(vec3(sum.a), full);
}

}  // namespace

void Film::load(const Settings& settings, bool isLinear) {
  settings_ = &settings;
  isLinear_ = isLinear;
  defines_ = enumerationDefines() + define("FILM_IS_LINEAR", isLinear ? 1 : 0) +
             define("TONE_MAP", settings.toneMap) +
             define("IS_LINEAR_OVER_BACKGROUND", isLinear && !settings.isTransparent());
}

void Film::setUniforms(const gl::Program& program) const {
  program.set("exposure", static_cast<float>(std::exp2(settings_->exposure)));
}

const gl::Program& Film::useOnScreen(const std::string& fragment) const {
  const gl::Program& program = programs_.useOnScreen(fragment, defines_);
  setUniforms(program);
  return program;
}

Image Film::exposeLight(const Sampling& sampling, const DrawPass& draw) {
  const Tiles tiles(settings_->size, sampling.scale, sampling.tileSide);
  samples_.require({.size = tiles.size * sampling.scale, .colors = {GL_RGBA16F, GL_RG16F}, .depth = true});
  Image picture(settings_->size, settings_->isTransparent());
  picture.light.assign(picture.pixels.size(), vec4(0));
  for (const ivec2 corner : tiles.corners) {
    for (size_t pass = 0; pass < sampling.shifts.size(); ++pass) {
      clear();
      draw({corner, tiles.size}, pass, samples_);
      addLight(picture, corner, glm::min(tiles.size, picture.size() - corner) * sampling.scale, sampling);
    }
  }
  parallelRanges(picture.light.size(), [&](size_t first, size_t end) {
    for (size_t i = first; i < end; ++i) {
      const vec4& light = picture.light[i];
      picture.pixels[i] =
          light.a > 0 ? toPixel(vec4(linearToSrgb(vec3(light) / light.a), light.a)) : Pixel(0);
    }
  });
  return picture;
}

void Film::addLight(Image& picture, ivec2 corner, ivec2 drawnSize, const Sampling& sampling) const {
  std::vector<vec4> colors(areaOf(drawnSize));
  std::vector<float> alphas(colors.size());
  samples_.bind();
  glReadBuffer(GL_COLOR_ATTACHMENT1);
  glReadPixels(0, 0, drawnSize.x, drawnSize.y, GL_RED, GL_FLOAT, alphas.data());
  glReadBuffer(GL_COLOR_ATTACHMENT0);
  glReadPixels(0, 0, drawnSize.x, drawnSize.y, GL_RGBA, GL_FLOAT, colors.data());
  const auto count = static_cast<float>(areaOf(ivec2(sampling.scale)) * sampling.shifts.size());
  for (ivec2 at(0); at.y < drawnSize.y; ++at.y) {
    for (at.x = 0; at.x < drawnSize.x; ++at.x) {
      const size_t i = indexIn(drawnSize, at);
      picture.light[indexIn(picture.size(), corner + at / sampling.scale)] +=
          vec4(vec3(colors[i]), picture.hasAlpha ? std::min(alphas[i], 1.0F) : 1) / count;
    }
  }
}

Image Film::expose(const Sampling& sampling, const DrawPass& draw) {
  if (settings_->keepsLight) return exposeLight(sampling, draw);
  // What the driver draws is then the picture, with no sums or division left to do.
  const bool isDirect = sampling.isOnePass() && !settings_->isTransparent() && !sampling.blends;
  const Tiles tiles(settings_->size, sampling.scale, sampling.tileSide);
  gl::TargetSpec spec{.size = tiles.size * sampling.scale};
  spec.colors.push_back(isDirect ? GL_RGBA8 : GL_RGBA16);
  if (sampling.multisamples > 1 || isLinear_) resolved_.require(spec);
  if (isLinear_) spec.colors = {GL_RGBA16F, GL_RG16F};
  spec.depth = true;
  spec.samples = sampling.multisamples;
  samples_.require(spec);

  const auto drawPass = [&](ivec2 corner, size_t pass) {
    clear();
    draw({corner, tiles.size}, pass, samples_);
    if (isLinear_) develop();
    if (sampling.multisamples > 1) samples_.resolveInto(resolved_);
  };
  const gl::Target& drawn = sampling.multisamples > 1 || isLinear_ ? resolved_ : samples_;
  Image picture(settings_->size, settings_->isTransparent());
  for (const ivec2 corner : tiles.corners) {
    const ivec2 used = glm::min(tiles.size, picture.size() - corner);
    if (isDirect) {
      drawPass(corner, 0);
      drawn.read(0, {ivec2(0), used, picture.width}, &picture.at(corner.x, corner.y));
      continue;
    }
    sums_.assign(areaOf(used), glm::uvec4(0));
    drawn_.resize(areaOf(used * sampling.scale));
    for (size_t pass = 0; pass < sampling.shifts.size(); ++pass) {
      drawPass(corner, pass);
      drawn.read(0, {ivec2(0), used * sampling.scale, used.x * sampling.scale}, drawn_.data());
      addSamples(used, sampling.scale);
    }
    storeMeans(picture, corner, used,
               sampling.scale * sampling.scale * static_cast<int>(sampling.shifts.size()));
  }
  return picture;
}

Image Film::exposeInMemory(const Sampling& sampling, const PaintTile& paint) {
  const Tiles tiles(settings_->size, sampling.scale, sampling.tileSide);
  viewportSize_ = tiles.size * sampling.scale;
  const raster::Viewport viewport(viewportSize_, sampling.multisamples);
  Image picture(settings_->size, settings_->isTransparent(), toPixel(background()));
  for (const ivec2 corner : tiles.corners) {
    const ivec2 used = glm::min(tiles.size, picture.size() - corner);
    if (sampling.scale == 1 && !settings_->isTransparent()) {
      paint({corner, tiles.size}, viewport, {&picture.at(corner.x, corner.y), used, picture.width, 1});
      continue;
    }
    const ivec2 size = used * sampling.scale;
    drawn_.assign(areaOf(size), glm::round(background() * float{UINT16_MAX}));
    paint({corner, tiles.size}, viewport, {drawn_.data(), size, size.x, 2});
    sums_.assign(areaOf(used), glm::uvec4(0));
    addSamples(used, sampling.scale);
    storeMeans(picture, corner, used, sampling.scale * sampling.scale);
  }
  return picture;
}

void Film::drawBackground(const raster::Canvas& canvas, const DrawFlat& draw) {
  drawFlat(canvas, background(), draw);
}

raster::Canvas Film::drawOverlay(const raster::Canvas& like, const DrawFlat& draw) {
  overlay_.resize(areaOf(like.size) * 4 * static_cast<size_t>(like.channelBytes));
  const raster::Canvas canvas{overlay_.data(), like.size, like.size.x, like.channelBytes};
  drawFlat(canvas, vec4(0), draw);
  return canvas;
}

void Film::drawFlat(const raster::Canvas& canvas, const vec4& under, const DrawFlat& draw) {
  resolved_.require({.size = viewportSize_, .colors = {gl::formatWith(canvas.channelBytes)}});
  resolved_.clear(under);
  draw(resolved_);
  resolved_.read(0, {ivec2(0), canvas.size, canvas.rowLength}, canvas.pixels);
}

vec4 Film::background() const {
  // Rounded here, so that every driver and target format stores the same byte.
  return vec4(toPixel(settings_->background)) / 255.0F;
}

void Film::clear() const {
  if (!isLinear_) return samples_.clear(background());
  const vec3 color = srgbToLinear(background());
  samples_.clear(vec4(color, 1));
  const vec4 shares(background().a, color.r + color.g + color.b, 0, 1);
  glClearBufferfv(GL_COLOR, 1, &shares.x);
}

void Film::develop() {
  resolved_.bind();
  const gl::Program& program = useOnScreen("film/develop.frag");
  program.set("colors", 0);
  program.set("shares", 1);
  for (const int unit : {0, 1}) gl::bindTexture(unit, samples_.color(static_cast<size_t>(unit)));
  programs_.fillViewport();
  for (const int unit : {0, 1}) gl::bindTexture(unit, {});
}

void Film::addSamples(ivec2 size, int scale) {
  const auto width = static_cast<size_t>(size.x);
  const auto side = static_cast<size_t>(scale);
  parallelRanges(sums_.size(), [&](size_t first, size_t end) {
    const glm::u16vec4* sample = drawn_.data() + first / width * width * side * side;
    for (size_t y = first / width * side; y < end / width * side; ++y) {
      glm::uvec4* row = &sums_[y / side * width];
      for (size_t x = 0; x < width; ++x) {
        for (size_t i = 0; i < side; ++i) row[x] += glm::uvec4(*sample++);
      }
    }
  });
}

void Film::storeMeans(Image& picture, ivec2 corner, ivec2 size, int count) const {
  const float full = static_cast<float>(count) * UINT16_MAX;
  const auto width = static_cast<size_t>(size.x);
  parallelRanges(sums_.size(), [&](size_t first, size_t end) {
    for (size_t y = first / width; y < end / width; ++y) {
      Pixel* row = &picture.at(corner.x, corner.y + static_cast<int>(y));
      for (const glm::uvec4& sum : std::span(sums_).subspan(y * width, width))
        *row++ = toPixel(meanOfSamples(vec4(sum), full));
    }
  });
}

}  // namespace headlight
