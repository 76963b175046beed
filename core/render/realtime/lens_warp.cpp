#include "core/render/realtime/lens_warp.h"

#include "core/base/limits.h"
#include "core/base/parallel.h"

namespace headlight {
namespace {

/// Mixes the four pixels whose centres are nearest.
[[gnu::flatten]] FilmSample interpolate(const Film& film, vec2 place) {
  const ivec2 size = film.size();
  const vec2 inside = glm::clamp(place - 0.5F, vec2(0), vec2(size - 1));
  const ivec2 low(inside);
  const ivec2 high = glm::min(low + 1, size - 1);
  const vec2 share = inside - vec2(low);
  const auto inRow = [&](int y) {
    return film.at(indexIn(size, {low.x, y})) * (1 - share.x) + film.at(indexIn(size, {high.x, y})) * share.x;
  };
  return inRow(low.y) * (1 - share.y) + inRow(high.y) * share.y;
}

}  // namespace

LensWarp::LensWarp(const Lens& lens)
    : lens_(lens), gridSize_(ivec2(lens.size) + 1), corners_(areaOf(gridSize_), vec2(NAN)) {
  const double radius = lens.distortion.validRadius();
  parallelFor(static_cast<size_t>(gridSize_.y), [&](size_t row) {
    std::optional<dvec2> found;
    for (ivec2 at(0, row); at.x < gridSize_.x; ++at.x) {
      found = lens.distortion.undo((dvec2(at) - lens.principalPoint) / lens.focalLength,
                                   found.value_or(dvec2(0)), radius);
      if (found) corners_[indexIn(gridSize_, at)] = *found;
    }
  });
  for (size_t i = 0; i < corners_.size(); ++i) {
    if (!isFinite(corners_[i])) continue;
    seen_.add(dvec3(corners_[i], 0));
    const double enlarged =
        i > 0 ? 1 / (glm::distance(corners_[i], corners_[i - 1]) * lens.focalLength.x) : 1;
    if (enlarged > magnification_) magnification_ = std::min(enlarged, 2.0);
  }
  if (seen_.empty()) seen_.add(dvec3(0));
}

Frame LensWarp::pinholeFrame(const Frame& frame, int samples) const {
  // With one sample the nearest drawn pixel is taken, which must lie within a quarter of a pixel.
  const double wanted = samples == 1 ? 3 * magnification_ : 2;
  const dvec2 span = glm::max(dvec2(seen_.size()) * lens_.focalLength, 1.0);
  const double growth = span.x * span.y / (lens_.size.x * lens_.size.y);
  const double scale =
      std::min(wanted / std::max(1.0, std::sqrt(growth) / 2), (limits::pictureSide - 4) / largest(span));

  Frame pinhole = frame;
  Lens& lens =
      pinhole.camera.lens = {.focalLength = lens_.focalLength * scale, .size = glm::ceil(span * scale) + 2.0};
  lens.principalPoint = 1.0 - dvec2(seen_.min) * lens.focalLength;
  pinhole.finalSize = frame.settings.size;
  pinhole.oversampling = scale;
  Settings& settings = pinhole.settings;
  settings.size = lens.size;
  settings.samples = samples == 1 ? 1 : std::max(samples / 4, 4);
  settings.effects.outline *= scale;
  if (settings.backgroundImage)
    settings.backgroundImage = std::make_shared<const Image>(undistort(*settings.backgroundImage, lens));
  return pinhole;
}

/// Applies the inverse warp to a background image, so that it comes out of resample() unchanged.
Image LensWarp::undistort(const Image& background, const Lens& pinhole) const {
  constexpr double largestTexture = 8192;
  Image result(glm::min(pinhole.size, largestTexture), false);
  parallelFor(static_cast<size_t>(result.height), [&](size_t row) {
    for (ivec2 at(0, row); at.x < result.width; ++at.x) {
      const dvec2 pixel = (dvec2(at) + 0.5) * pinhole.size / dvec2(result.size());
      const dvec2 distorted = lens_.distortion.apply((pixel - pinhole.principalPoint) / pinhole.focalLength);
      const dvec2 place =
          (distorted * lens_.focalLength + lens_.principalPoint) / lens_.size * dvec2(background.size());
      if (!isFinite(place)) continue;
      const ivec2 texel = glm::clamp(place, dvec2(0), dvec2(background.size() - 1));
      result.at(at.x, at.y) = background.at(texel.x, texel.y);
    }
  });
  return result;
}

vec2 LensWarp::sourceOf(ivec2 pixel, vec2 within, const Lens& pinhole) const {
  const vec2* above = &corners_[indexIn(gridSize_, pixel)];
  const vec2* below = above + gridSize_.x;
  const vec2 point =
      glm::mix(glm::mix(above[0], above[1], within.x), glm::mix(below[0], below[1], within.x), within.y);
  return point * vec2(pinhole.focalLength) + vec2(pinhole.principalPoint);
}

void LensWarp::resample(const Film& undistorted, const Lens& pinhole, int samples, Film& film) const {
  const FilmSample background = film.background();
  const auto meanAt = [&](ivec2 at) {
    const vec2 centre = sourceOf(at, vec2(0.5F), pinhole);
    if (!isFinite(centre)) return background;
    const ivec2 size = undistorted.size();
    if (samples == 1) return undistorted.at(indexIn(size, glm::clamp(ivec2(centre), ivec2(0), size - 1)));
    FilmSample sum;
    for (const vec2 within : {vec2(0.25F), vec2(0.75F, 0.25F), vec2(0.25F, 0.75F), vec2(0.75F)})
      sum = sum + interpolate(undistorted, sourceOf(at, within, pinhole));
    return sum * 0.25F;
  };
  parallelFor(static_cast<size_t>(film.size().y), [&](size_t row) {
    std::vector<FilmSample> means(static_cast<size_t>(film.size().x));
    for (size_t x = 0; x < means.size(); ++x) means[x] = meanAt(ivec2(x, row));
    film.store(ivec2(0, row), means);
  });
}

}  // namespace headlight
