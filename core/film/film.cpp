#include "core/film/film.h"

#include "core/base/parallel.h"
#include "core/image/codecs/encode.h"
#include "core/image/codecs/exr.h"

namespace headlight {
namespace {

const FilmSample& asFilmSample(const FilmSample& sample) {
  return sample;
}

FilmSample asFilmSample(DeepPixel sample) {
  return {vec3(sample), static_cast<float>(sample.a)};
}

/// Converts samples in place. A run of equal ones, such as the background, is worked out once.
template <typename Convert>
void convertRuns(std::span<FilmSample> samples, const Convert& convert) {
  FilmSample given;
  FilmSample converted;
  for (FilmSample& sample : samples) {
    if (sample != given) converted = convert(given = sample);
    sample = converted;
  }
}

/// Calls `work(y, row)` for each row of a grid, on as many cores as it is worth. `row` is room for samples.
template <typename Work>
void forEachRow(ivec2 size, size_t rowSamples, const Work& work) {
  const auto width = static_cast<size_t>(size.x);
  parallelRanges(areaOf(size), [&](size_t first, size_t end) {
    std::vector<FilmSample> row(rowSamples);
    for (size_t y = first / width; y < end / width; ++y) work(static_cast<int>(y), std::span(row));
  });
}

}  // namespace

Medium mediumFor(const std::filesystem::path& name) {
  return namesExr(name) ? Medium::Linear : Medium::Display;
}

Film::Film(const Settings& settings, const FilmSpec& spec, int exposures)
    : size_(settings.size),
      medium_(spec.color),
      toneMap_(settings.toneMap),
      hasAlpha_(settings.isTransparent()),
      background_(toPixel(settings.background)),
      exposureShare_(1 / static_cast<float>(exposures)) {
  if (!hasAlpha_) background_.a = 255;
  if (medium_ == Medium::Display) picture_ = Image(size_, hasAlpha_, background_);
  if (medium_ == Medium::Linear) light_.resize(areaOf(size_));
  for (const Aov* aov : spec.aovs) aovs_.emplace_back(aov, size_);
}

FilmSample Film::background() const {
  const vec4 color = premultiplied(background_);
  return isLinear() ? undeveloped({color, color.a}) : FilmSample{color, color.a};
}

void Film::develop() {
  if (!isLinear()) return;
  picture_ = Image(size_, hasAlpha_);
  forEachRow(size_, static_cast<size_t>(size_.x), [&](int y, std::span<FilmSample> row) {
    std::copy_n(&light_[indexIn(size_, {0, y})], row.size(), row.begin());
    convertRuns(row, [&](const FilmSample& light) { return developed(light, toneMap_); });
    std::ranges::transform(row, picture_.row(y), [](const FilmSample& sample) {
      return fromPremultiplied({sample.color, sample.alpha});
    });
  });
}

std::string Film::encodeExr(const std::filesystem::path& output) const {
  const auto lightAt = [&](size_t pixel) { return vec4(light_[pixel].color, light_[pixel].alpha); };
  return headlight::encodeExr(size_, hasAlpha_, lightAt, {output.string()});
}

template <typename Read>
void FilmTile::add(int scale, float weightEach, const Read& read) {
  sums_.resize(areaOf(area_.size));
  weight_ += weightEach * static_cast<float>(scale * scale);
  forEachRow(area_.size, areaOf({area_.size.x, scale}), [&](int y, std::span<FilmSample> row) {
    const std::span<FilmSample> sums(&sums_[indexIn(area_.size, {0, y})], static_cast<size_t>(area_.size.x));
    for (int line = y * scale; line < (y + 1) * scale; ++line) {
      const auto* sample = read(line, row);
      for (FilmSample& sum : sums) {
        for (int i = 0; i < scale; ++i) sum = sum + asFilmSample(*sample++);
      }
    }
  });
}

void FilmTile::addLight(int scale, const ReadRow& readRow) {
  isDeveloped_ = !film_.isLinear();
  add(scale, 1, [&](int line, std::span<FilmSample> row) {
    readRow(line, row);
    if (isDeveloped_)
      convertRuns(row, [&](const FilmSample& light) { return developed(light, film_.toneMap_); });
    return row.data();
  });
}

void FilmTile::addDeveloped(int scale, std::span<const DeepPixel> samples) {
  // A float holds the sum of 256 16-bit samples exactly.
  add(scale, UINT16_MAX,
      [&](int line, std::span<FilmSample> row) { return &samples[static_cast<size_t>(line) * row.size()]; });
}

void FilmTile::layOver(ivec2 pixel, const vec4& color) {
  const size_t onFilm = indexIn(film_.size_, pixel);
  const FilmSample over{color, color.a};
  if (sums_.empty()) return film_.store(onFilm, over + film_.at(onFilm) * (1 - color.a));
  FilmSample& sum = sums_[indexIn(area_.size, pixel - area_.corner)];
  sum = (isDeveloped_ ? over : undeveloped(over)) * weight_ + sum * (1 - color.a);
}

void FilmTile::store() {
  if (sums_.empty()) return;
  forEachRow(area_.size, 0, [&](int y, std::span<FilmSample> /*row*/) {
    const std::span<FilmSample> sums(&sums_[indexIn(area_.size, {0, y})], static_cast<size_t>(area_.size.x));
    if (isDeveloped_ && film_.isLinear()) convertRuns(sums, undeveloped);
    size_t pixel = indexIn(film_.size_, area_.corner + ivec2(0, y));
    for (const FilmSample& sum : sums) film_.store(pixel++, sum, weight_);
  });
}

}  // namespace headlight
