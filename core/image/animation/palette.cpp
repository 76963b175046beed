#include "core/image/animation/palette.h"

#include <map>

namespace headlight {
namespace {

uint32_t packed(Pixel pixel) {
  return static_cast<uint32_t>(pixel.r << 16 | pixel.g << 8 | pixel.b);
}
vec3 unpacked(uint32_t rgb) {
  return {rgb >> 16, (rgb >> 8) & 0xFF, rgb & 0xFF};
}

float squared(const vec3& v) {
  return glm::dot(v, v);
}

size_t nearestEntry(const std::vector<vec3>& palette, const vec3& color) {
  size_t best = 0;
  float least = HUGE_VALF;
  for (size_t i = 0; i < palette.size(); ++i) {
    const float distance = squared(palette[i] - color);
    if (distance < least) best = i;
    least = std::min(least, distance);
  }
  return best;
}

/// Weighted colours, summed.
struct Cluster {
  double weight = 0;
  dvec3 sum{0};

  void add(const dvec3& color, double share) {
    weight += share;
    sum += color * share;
  }
  vec3 mean() const { return sum / weight; }
};

struct ColorBox {
  std::span<Cluster> cells;
  vec3 mean;
  dvec3 spread{0};

  explicit ColorBox(std::span<Cluster> members) : cells(members) {
    Cluster all;
    for (const Cluster& cell : cells) all.add(cell.mean(), cell.weight);
    mean = all.mean();
    for (const Cluster& cell : cells)
      spread += dvec3((cell.mean() - mean) * (cell.mean() - mean)) * cell.weight;
  }
};

/// Splits the box with the widest spread at its mean, again and again.
std::vector<vec3> medianCut(std::vector<Cluster>& cells, size_t most) {
  std::vector<ColorBox> boxes = {ColorBox(cells)};
  while (boxes.size() < most) {
    ColorBox& box = *std::max_element(boxes.begin(), boxes.end(), [](const ColorBox& a, const ColorBox& b) {
      return largest(a.spread) < largest(b.spread);
    });
    const int axis = largestAxis(box.spread);
    const std::span<Cluster> all = box.cells;
    const auto middle = std::partition(all.begin(), all.end(),
                                       [&](const Cluster& c) { return c.mean()[axis] < box.mean[axis]; });
    if (middle == all.begin() || middle == all.end()) break;
    box = ColorBox({all.begin(), middle});
    boxes.emplace_back(std::span(middle, all.end()));
  }
  std::vector<vec3> means(boxes.size());
  std::transform(boxes.begin(), boxes.end(), means.begin(), [](const ColorBox& box) { return box.mean; });
  return means;
}

/// The two entries whose mixture comes closest to a colour.
struct Mixture {
  uint32_t color = UINT32_MAX;
  uint8_t first = 0;
  uint8_t second = 0;
  /// How many of 64 pixels take the second entry.
  uint8_t shareOfSecond = 0;
};

Mixture mixtureFor(uint32_t rgb, const std::vector<vec3>& palette) {
  const size_t first = nearestEntry(palette, unpacked(rgb));
  const vec3 error = unpacked(rgb) - palette[first];
  Mixture best{rgb, static_cast<uint8_t>(first)};
  float least = squared(error);
  for (size_t i = 0; i < palette.size() && least > 0; ++i) {
    const vec3 step = palette[i] - palette[first];
    const float along = glm::dot(error, step);
    if (along <= 0) continue;
    const float share = along / squared(step);
    // Mixing distant colours shows as grain, so some of the variance counts as error.
    const float cost = squared(error - step * share) + 0.33F * share * (1 - share) * squared(step);
    if (cost < least)
      best = {rgb, best.first, static_cast<uint8_t>(i), static_cast<uint8_t>(std::lround(share * 64))};
    least = std::min(least, cost);
  }
  // An error of one level, or a step of a few, makes no band that can be seen, and a dither would only cost
  // bytes.
  if (largest(glm::abs(error)) <= 1 || largest(glm::abs(palette[best.second] - palette[first])) <= 5)
    best.shareOfSecond = 0;
  return best;
}

/// Bayer's 8 × 8 thresholds: the bits of x ^ y and y, interleaved and reversed.
int bayerThreshold(int x, int y) {
  int value = 0;
  for (int bit = 0; bit < 3; ++bit) value = value << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
  return value;
}

}  // namespace

void ColorCensus::add(const Image& image) {
  for (const Pixel pixel : image.pixels) {
    if (pixel.a >= 128) ++counts_[packed(pixel)];
  }
}

std::vector<vec3> ColorCensus::palette(size_t most) const {
  const std::map<uint32_t, uint32_t> inOrder(counts_.begin(), counts_.end());
  size_t total = 0;
  for (const auto& entry : inOrder) total += entry.second;
  std::vector<vec3> palette;
  std::map<uint32_t, Cluster> grid;
  const uint32_t cellMask = inOrder.size() > 30'000 ? 0xFCFCFC : 0xFFFFFF;
  for (const auto& [rgb, count] : inOrder) {
    if (inOrder.size() <= most || count > total / 50) {
      palette.push_back(unpacked(rgb));
    } else {
      grid[rgb & cellMask].add(unpacked(rgb),
                               std::pow(count, 0.95));  // A power below 1 gives small things a say.
    }
  }
  if (grid.empty()) return palette.empty() ? std::vector<vec3>{vec3(0)} : palette;

  std::vector<Cluster> cells;
  cells.reserve(grid.size());
  for (const auto& entry : grid) cells.push_back(entry.second);
  const size_t exact = palette.size();
  for (const vec3& mean : medianCut(cells, most - exact)) palette.push_back(mean);
  for (int round = 0; round < 12; ++round) {
    std::vector<Cluster> clusters(palette.size());
    for (const Cluster& cell : cells)
      clusters[nearestEntry(palette, cell.mean())].add(cell.mean(), cell.weight);
    for (size_t i = exact; i < palette.size(); ++i)
      palette[i] = glm::round(clusters[i].weight > 0 ? clusters[i].mean() : palette[i]);
  }
  return palette;
}

std::string ditherToPalette(const Image& image, const std::vector<vec3>& palette, uint8_t clearIndex) {
  std::vector<Mixture> known(1 << 16);
  std::string indices;
  indices.reserve(image.pixels.size());
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const uint32_t rgb = packed(image.at(x, y));
      Mixture& mixture = known[(rgb * 0x9E3779B1U) >> 16];
      if (mixture.color != rgb) mixture = mixtureFor(rgb, palette);
      const uint8_t index = mixture.shareOfSecond > bayerThreshold(x, y) ? mixture.second : mixture.first;
      indices += static_cast<char>(image.at(x, y).a < 128 ? clearIndex : index);
    }
  }
  return indices;
}

}  // namespace headlight
