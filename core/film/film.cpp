#include "core/film/film.h"

#include <numeric>

#include "core/base/parallel.h"
#include "core/image/codecs/encode.h"
#include "core/image/codecs/exr.h"

namespace headlight {
namespace {

FilmSample sumOfRun(const FilmSample* samples, int count) {
  return std::accumulate(samples + 1, samples + count, *samples);
}

FilmSample sumOfRun(const DeepPixel* samples, int count) {
  glm::ivec4 sum(*samples);
  for (int i = 1; i < count; ++i) sum += glm::ivec4(samples[i]);
  const vec4 color(sum);
  return {color, color.a};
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

void Film::store(ivec2 first, std::span<const FilmSample> sums, float weight) {
  const size_t start = indexIn(size_, first);
  if (isLinear()) {
    const float share = exposureShare_ / weight;
    for (size_t i = 0; i < sums.size(); ++i) light_[start + i] = light_[start + i] + sums[i] * share;
    return;
  }
  Pixel* pixels = &picture_.pixels[start];
  for (size_t i = 0; i < sums.size(); ++i) {
    const FilmSample& sum = sums[i];
    if (sum.alpha * 255 < weight / 2) {
      pixels[i] = Pixel(0);  // A pixel that rounds to clear has no colour.
    } else {
      pixels[i] = i > 0 && sum == sums[i - 1] ? pixels[i - 1]
                                              : toPixel(vec4(sum.color / sum.alpha, sum.alpha / weight));
    }
  }
}

void Film::develop() {
  if (!isLinear()) return;
  picture_ = Image(size_, hasAlpha_);
  forEachRow(size_, static_cast<size_t>(size_.x), [&](int y, std::span<FilmSample> row) {
    std::copy_n(&light_[indexIn(size_, {0, y})], row.size(), row.begin());
    convertRuns(row, [&](const FilmSample& light) { return developed(light, ToneMap::None); });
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
  sums_.resize(static_cast<size_t>(area_.size.y));
  weight_ += weightEach * static_cast<float>(scale * scale);
  forEachRow(area_.size, areaOf({area_.size.x, scale}), [&](int y, std::span<FilmSample> row) {
    std::vector<FilmSample>& sums = sums_[static_cast<size_t>(y)];
    sums.resize(static_cast<size_t>(area_.size.x));
    for (int line = y * scale; line < (y + 1) * scale; ++line) {
      const auto* sample = read(line, row);
      for (FilmSample& sum : sums) {
        sum = sum + sumOfRun(sample, scale);
        sample += scale;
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
  const FilmSample over{color, color.a};
  if (sums_.empty())
    return film_.store(pixel, std::array{over + film_.at(indexIn(film_.size_, pixel)) * (1 - color.a)});
  const glm::uvec2 inTile(pixel - area_.corner);
  FilmSample& sum = sums_[inTile.y][inTile.x];
  sum = (isDeveloped_ ? over : undeveloped(over)) * weight_ + sum * (1 - color.a);
}

void FilmTile::store() {
  if (sums_.empty()) return;
  forEachRow(area_.size, 0, [&](int y, std::span<FilmSample> /*row*/) {
    std::vector<FilmSample>& sums = sums_[static_cast<size_t>(y)];
    if (isDeveloped_ && film_.isLinear()) convertRuns(sums, undeveloped);
    film_.store(area_.corner + ivec2(0, y), sums, weight_);
  });
}

}  // namespace headlight
