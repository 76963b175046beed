// The constants are empirical: after changing one, run scripts/score-comparison.
#include "core/compare/redrawn_strokes.h"

#include <array>

namespace headlight {
namespace {

/// A pixel that has gone over to the other side of an edge.
struct Flip {
  ivec2 at;
  bool changesTopology = false;
  bool isInGlyph = false;
};

/// Whether both images have this very colour in several pixels near by, as they have the ink of text.
bool isInk(const Image& actual, const Image& expected, ivec2 at, Pixel color) {
  int count = 0;
  for (int i = 0; i < 25; ++i) {
    const ivec2 next = at + ivec2(i % 5 - 2, i / 5 - 2);
    count += pixelNear(actual, next) == color && pixelNear(expected, next) == color ? 1 : 0;
  }
  return count >= 3;
}

/// Whether the pixels of this colour form two or more runs round a place (Rutovitz's crossing number).
bool liesBetweenStrokes(const Image& image, ivec2 at, Pixel color, int difference) {
  constexpr auto ring =
      std::to_array<ivec2>({{-1, -1}, {0, -1}, {1, -1}, {1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}});
  const auto hasColor = [&](size_t i) {
    return 4 * differenceOf(pixelNear(image, at + ring[i % ring.size()]), color) < difference;
  };
  int crossings = 0;
  for (size_t i = 0; i < ring.size(); ++i) crossings += hasColor(i) != hasColor(i + 1) ? 1 : 0;
  return crossings >= 4;
}

/// Lists the flipped pixels, row by row.
std::vector<Flip> findFlips(const Image& actual, const Image& expected, const std::vector<Mark>& marks) {
  constexpr int faintest = 5;
  std::vector<Flip> flips;
  for (auto mark = std::find(marks.begin(), marks.end(), Mark::EdgeNoise); mark != marks.end();
       mark = std::find(mark + 1, marks.end(), Mark::EdgeNoise)) {
    const ptrdiff_t index = mark - marks.begin();
    const ivec2 at(index % actual.width, index / actual.width);
    const std::array colors = {pixelNear(actual, at), pixelNear(expected, at)};
    const int difference = differenceOf(colors[0], colors[1]);
    if (difference < faintest) continue;
    const bool isFlip = 2 * difference >= std::min(contrastAt(actual, at), contrastAt(expected, at)) ||
                        isInk(actual, expected, at, colors[0]) || isInk(actual, expected, at, colors[1]);
    if (!isFlip) continue;
    flips.push_back({at, std::any_of(colors.begin(), colors.end(), [&](Pixel color) {
                       return liesBetweenStrokes(actual, at, color, difference) ||
                              liesBetweenStrokes(expected, at, color, difference);
                     })});
  }
  return flips;
}

/// The flips within a glyph's reach of a place.
std::vector<Flip*> flipsAround(std::vector<Flip>& flips, ivec2 centre) {
  constexpr int reach = 5;
  const auto isBefore = [](const Flip& flip, ivec2 at) {
    return std::pair(flip.at.y, flip.at.x) < std::pair(at.y, at.x);
  };
  std::vector<Flip*> near;
  for (int y = centre.y - reach; y <= centre.y + reach; ++y) {
    auto flip = std::lower_bound(flips.begin(), flips.end(), ivec2(centre.x - reach, y), isBefore);
    for (; flip != flips.end() && isBefore(*flip, {centre.x + reach + 1, y}); ++flip) near.push_back(&*flip);
  }
  return near;
}

/// One sample that a driver gets otherwise moves a dot or an outline by two or three pixels side by side.
bool isMoreThanOneSample(const std::vector<Flip*>& group) {
  ivec2 first = group[0]->at;
  ivec2 last = first;
  int topologyChanges = 0;
  for (const Flip* flip : group) {
    first = glm::min(first, flip->at);
    last = glm::max(last, flip->at);
    topologyChanges += flip->changesTopology ? 1 : 0;
  }
  return topologyChanges > 0 &&
         static_cast<int>(group.size()) + largest(last - first) + std::min(topologyChanges, 2) >= 7;
}

}  // namespace

void markRedrawnStrokes(const Image& actual, const Image& expected, std::vector<Mark>& marks) {
  std::vector<Flip> flips = findFlips(actual, expected, marks);
  for (const Flip& centre : flips) {
    const std::vector<Flip*> group = flipsAround(flips, centre.at);
    if (!isMoreThanOneSample(group)) continue;
    for (Flip* flip : group) flip->isInGlyph = true;
  }
  // Among many scattered flips, as in a point cloud, some meet by chance.
  const size_t all = flips.size();
  std::erase_if(flips, [](const Flip& flip) { return !flip.isInGlyph; });
  if (2 * flips.size() < all) return;
  for (const Flip& flip : flips) marks[indexIn(actual.size(), flip.at)] = Mark::Different;
}

}  // namespace headlight
