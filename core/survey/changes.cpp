#include "core/survey/changes.h"

#include <set>

#include "core/base/parallel.h"
#include "core/base/text/strings.h"
#include "core/survey/clip_changes.h"
#include "core/survey/wording.h"

namespace headlight {
namespace {

/// Takes the farthest points of a part as it was and as it is. The sentence has places for its name, a length
/// and a point.
std::string_view sentenceOnPart(const std::optional<DistanceSample>& old,
                                const std::optional<DistanceSample>& current, double allowed) {
  if (!current) return "the part {} is gone, and leaves a gap of {} at {}";
  if (!old) return "the part {} is new, and stands out by {} at {}";
  if (current->distance <= allowed / 2) return "{} has lost faces, which leaves a gap of {} at {}";
  if (old->distance <= allowed / 2) return "{} has new faces, which stand out by {} at {}";
  return "the surface of {} has moved by up to {} at {}";
}

/// One survey's surface, as it is held against the other's.
struct Side {
  const Survey& own;
  const Survey& other;
  const NearestTriangles& nearest;
  bool isEarlier;
  std::optional<Hausdorff> hausdorff;

  const Survey::Group& groupOf(uint32_t triangle) const { return own.groups[own.surface.groups[triangle]]; }
  const Traits& otherTraits(uint32_t triangle) const {
    return other.groups[other.surface.groups[triangle]].traits;
  }
};

class ChangeFinder {
 public:
  ChangeFinder(const Survey& before, const Survey& now, const ChangeRules& rules)
      : before_(before),
        now_(now),
        rules_(rules),
        units_(now.fileUnits()),
        limit_(before.limit(now.inWorld(rules.maxDistance))) {}

  Changes run() {
    if (before_.surface.size() > 0 && now_.surface.size() > 0) {
      compareSurfaces();
    } else if (before_.surface.size() != now_.surface.size()) {
      say(now_.surface.size() == 0 ? "all of the surface is gone" : "there used to be no surface");
    }
    if (!before_.unit.empty() && !now_.unit.empty() && before_.unit != now_.unit)
      say(fmt::format("the file's unit is {}, not {}", quote(now_.unit), quote(before_.unit)));
    const double shift = changes_.distance ? changes_.distance->max / units_ : 0;
    changes_.ofClips = firstFew(clipChanges(before_, now_, limit_, shift), "clip");
    if (changes_.ofClips.empty() && !morphChange_.empty()) changes_.ofClips = {morphChange_};
    if (changes_.ofSurface.empty() && before_.checksum != now_.checksum) {
      // Rounding moves a surface by less than this.
      const bool isRounded = shift <= before_.surface.error + before_.limit() / 20;
      changes_.remeshing =
          isRounded && before_.connectivity == now_.connectivity ? Remeshing::Slight : Remeshing::Recut;
    }
    return std::move(changes_);
  }

 private:
  void say(std::string sentence) { changes_.ofSurface.push_back(std::move(sentence)); }

  bool facesAlike(const Side& side, uint32_t from, uint32_t to) const {
    return !areOpposite(side.own.surface.facing(from, before_.size),
                        side.other.surface.facing(to, before_.size));
  }

  bool looksAlike(const Side& side, uint32_t from, uint32_t to) const {
    return areAlike(side.groupOf(from).traits, side.otherTraits(to), rules_.levels);
  }

  void compareSurfaces() {
    const NearestTriangles nearestBefore(before_.surface);
    const NearestTriangles nearestNow(now_.surface);
    std::array<Side, 2> sides = {Side{before_, now_, nearestNow, true},
                                 Side{now_, before_, nearestBefore, false}};
    // The record's own error may hide some of a change, so that much less is allowed.
    const double error = before_.surface.error;
    const double allowed = std::max(limit_ - error, error * 1.01);
    const double floor = rules_.measuresAll ? std::max(before_.limit(0) / 4, error * 1.01)
                                            : std::min(allowed, std::max(before_.limit() / 2, 2 * error));
    DistanceSample farthest;
    for (Side& side : sides) {
      side.hausdorff.emplace(side.own.surface, side.nearest, allowed, floor, [&](uint32_t from, uint32_t to) {
        return facesAlike(side, from, to) && looksAlike(side, from, to);
      });
      if (const DistanceSample own = side.hausdorff->farthestOfAll(); own.distance >= farthest.distance)
        farthest = own;
    }
    if (farthest.distance <= floor && rules_.measuresAll) farthest.distance = 0;
    changes_.distance = {.max = farthest.distance * units_,
                         .place = transformPoint(now_.toFile, farthest.point)};
    if (rules_.measuresAll) spreadSamples(sides, floor);
    const std::set<std::string> moved = sayMovedParts(sides, allowed);
    if (moved.empty() && limit_ < 2 * error)
      say(fmt::format("the record is only good to {}, which is too rough for this 'max_distance'",
                      amountInWords(error * units_)));
    const double reach = std::max(1.5 * std::min(farthest.distance, allowed), before_.limit());
    sayUnlikeFaces(sides, moved, reach);
    if (changes_.ofSurface.empty()) sayInvertedParts();
    if (changes_.ofSurface.empty()) comparePaints(nearestNow, std::max(farthest.distance - error, 0.0));
  }

  void spreadSamples(const std::array<Side, 2>& sides, double floor) {
    double integral = 0;
    double area = 0;
    for (const Side& side : sides) {
      Hausdorff::Spread spread = side.hausdorff->spread(before_.limit() / 2);
      integral += spread.integral;
      area += spread.area;
      changes_.sampleSpacing = std::max(changes_.sampleSpacing, spread.spacing);
      for (const auto& [group, sample] : side.hausdorff->farthest()) spread.samples.push_back(sample);
      for (const auto& [point, distance] : spread.samples) {
        if (distance > floor) changes_.samples.push_back({point, distance * units_});
      }
    }
    changes_.distance->mean = std::min(integral / area * units_, changes_.distance->max);
  }

  /// Returns the names of the parts that have moved by more than is allowed.
  std::set<std::string> sayMovedParts(const std::array<Side, 2>& sides, double allowed) {
    // For each part, the farthest point of what it was and of what it is.
    std::map<std::string, std::array<std::optional<DistanceSample>, 2>> farthest;
    for (size_t i = 0; i < 2; ++i) {
      for (const auto& [group, sample] : sides[i].hausdorff->farthest()) {
        std::optional<DistanceSample>& kept = farthest[sides[i].own.groups[group].part][i];
        if (!kept || sample.distance > kept->distance) kept = sample;
      }
    }
    std::vector<std::pair<SurfaceDistance::OfPart, std::string>> moved;
    for (const auto& [name, samples] : farthest) {
      const DistanceSample old = samples[0].value_or(DistanceSample());
      const DistanceSample current = samples[1].value_or(DistanceSample());
      const DistanceSample& most = old.distance > current.distance ? old : current;
      if (most.distance <= allowed) continue;
      moved.emplace_back(
          SurfaceDistance::OfPart{name, most.distance * units_, transformPoint(now_.toFile, most.point)},
          fmt::format(fmt::runtime(sentenceOnPart(samples[0], samples[1], allowed)), quote(name),
                      lengthInWords(most.distance, before_, now_), placeInWords(most.point, now_)));
    }
    std::ranges::stable_sort(moved, std::greater(), [](const auto& each) { return each.first.max; });
    std::set<std::string> names;
    std::vector<std::string> sentences;
    for (auto& [part, sentence] : moved) {
      names.insert(part.name);
      changes_.distance->parts.push_back(std::move(part));
      sentences.push_back(std::move(sentence));
    }
    changes_.ofSurface = firstFew(sentences, "part");
    return names;
  }

  /// A face of one side that has no face within reach on the other that looks and faces the same way.
  struct Unlike {
    uint32_t triangle = 0;
    dvec3 place{0};
    /// A face there that faces the same way, if there is one.
    std::optional<uint32_t> counterpart;
  };

  std::vector<Unlike> unlikeFaces(const Side& side, const std::set<std::string>& moved, double reach) const {
    const std::vector<uint32_t> suspects = side.hausdorff->suspects();
    return parallelGather<Unlike>(
        suspects.size(), 256, [&](size_t first, size_t end, std::vector<Unlike>& found) {
          for (const uint32_t from : std::span(suspects).subspan(first, end - first)) {
            if (moved.contains(side.groupOf(from).part)) continue;
            const auto faces = [&](uint32_t to) { return facesAlike(side, from, to); };
            const auto isLike = [&](uint32_t to) { return faces(to) && looksAlike(side, from, to); };
            const std::optional<dvec3> place =
                uncoveredPoint(side.own.surface[from], side.nearest, reach, std::cref(isLike));
            if (!place) continue;
            const Nearest there = side.nearest.findAccepted(*place, reach, std::cref(faces));
            found.push_back(
                {from, *place, there.distance < HUGE_VAL ? std::optional(there.triangle) : std::nullopt});
          }
        });
  }

  /// The unlike faces of one part and one kind.
  struct Patch {
    double share = 0;
    double largestArea = -1;
    Unlike largest;
  };

  /// The patches are keyed by their part, and by whether it is the material that differs.
  std::map<std::pair<std::string, bool>, Patch> unlikePatches(const Side& side,
                                                              const std::set<std::string>& moved,
                                                              double reach) const {
    const std::vector<Unlike> faces = unlikeFaces(side, moved, reach);
    std::map<std::string, double> areas;
    for (uint32_t i = 0; i < side.own.surface.size() && !faces.empty(); ++i)
      areas[side.groupOf(i).part] += side.own.surface[i].area();
    std::map<std::pair<std::string, bool>, Patch> patches;
    for (const Unlike& face : faces) {
      const std::string& part = side.groupOf(face.triangle).part;
      const double area = side.own.surface[face.triangle].area();
      Patch& patch = patches[{part, face.counterpart.has_value()}];
      patch.share = areas[part] > 0 ? patch.share + area / areas[part] : 1;
      if (area > patch.largestArea) patch = {patch.share, area, face};
    }
    return patches;
  }

  void sayUnlikeFaces(const std::array<Side, 2>& sides, const std::set<std::string>& moved, double reach) {
    const auto old = unlikePatches(sides[0], moved, reach);
    const auto current = unlikePatches(sides[1], moved, reach);
    std::vector<std::string> sentences;
    sentences.reserve(current.size() + old.size());
    for (const auto& [key, patch] : current)
      sentences.push_back(patchInWords(sides[1], patch,
                                       old.contains(key) ? "is turned inside out" : "has gained back faces"));
    // The earlier surface adds what has vanished into its surroundings.
    for (const auto& [key, patch] : old) {
      if (current.contains(key)) continue;
      const bool isGone = std::ranges::count(now_.groups, key.first, &Survey::Group::part) == 0;
      sentences.push_back(isGone && patch.share > 0.995
                              ? fmt::format("the part {} is gone", quote(key.first))
                              : patchInWords(sides[0], patch, "has lost back faces"));
    }
    for (const std::string& sentence : firstFew(sentences, "part")) say(sentence);
  }

  /// `ofWinding` is what is said if it is not the material that differs.
  std::string patchInWords(const Side& side, const Patch& patch, std::string_view ofWinding) const {
    const auto& [triangle, place, counterpart] = patch.largest;
    const Survey::Group& group = side.groupOf(triangle);
    const std::string extent = fmt::format("on {}% of its area{}", amountInWords(100 * patch.share),
                                           patch.share > 0.995 ? "" : ", as at " + placeInWords(place, now_));
    if (!counterpart) return fmt::format("{} {} {}", quote(group.part), ofWinding, extent);
    const Traits& other = side.otherTraits(*counterpart);
    return fmt::format("the material of {} has changed {}: {}", quote(group.part), extent,
                       side.isEarlier ? traitsChange(group.traits, other, rules_.levels)
                                      : traitsChange(other, group.traits, rules_.levels));
  }

  /// Each face of a very thin part has one within reach that faces the other way, so only its volume shows
  /// that it was inverted.
  void sayInvertedParts() {
    std::map<std::string, dvec2> volumes;
    for (const Survey::Group& group : before_.groups) volumes[group.part][0] += group.volume;
    for (const Survey::Group& group : now_.groups) volumes[group.part][1] += group.volume;
    std::vector<std::string> sentences;
    for (const auto& [part, volume] : volumes) {
      // Rounding alone can give a flat part a smaller volume than this, of either sign.
      constexpr double leastVolume = 1e-7;
      if (std::abs(volume[0]) > leastVolume && std::abs(volume[0] + volume[1]) < std::abs(volume[0]) / 50)
        sentences.push_back(fmt::format("{} is turned inside out on 100% of its area", quote(part)));
    }
    changes_.ofSurface = firstFew(sentences, "part");
  }

  void comparePaints(const NearestTriangles& nearestNow, double shift) {
    for (const auto& [name, old] : before_.paints) {
      const auto current = now_.paints.find(name);
      // A clip that was changed or deleted has a better sentence of its own.
      const auto tell = [&, &paint = name](std::string sentence) {
        (paint == morphPaint ? morphChange_ : changes_.ofSurface.emplace_back()) = std::move(sentence);
      };
      if (current == now_.paints.end()) {
        if (name != morphPaint) say(fmt::format("the model has lost its {}", name));
        continue;
      }
      const PaintChange change = paintChange(old, current->second, {before_.bounds}, shift);
      // Sampling and rounding leave up to two levels, whatever the tolerance is.
      if (change.levels <= std::max(rules_.levels, 2) + 0.5) continue;
      const auto groupOf = [&](uint32_t triangle) -> const Survey::Group& {
        return now_.groups[now_.surface.groups[triangle]];
      };
      Nearest nearest = nearestNow.findAccepted(change.place, HUGE_VAL, [&, &map = name](uint32_t triangle) {
        return groupOf(triangle).traits.contains(map);
      });
      if (nearest.distance == HUGE_VAL) nearest = nearestNow.find(change.place);
      tell(fmt::format("the {} of {} {} changed near {}, by {:.0f} levels on average there", name,
                       quote(groupOf(nearest.triangle).part), name.ends_with('s') ? "have" : "has",
                       placeInWords(now_.surface[nearest.triangle].closestPoint(change.place), now_),
                       change.levels));
    }
  }

  const Survey& before_;
  const Survey& now_;
  const ChangeRules& rules_;
  double units_;
  /// How far the surface may move, in world units.
  double limit_;
  Changes changes_;
  std::string morphChange_;
};

}  // namespace

Changes changesBetween(const Survey& before, const Survey& now, const ChangeRules& rules) {
  return ChangeFinder(before, now, rules).run();
}

bool explainsPictures(Remeshing remeshing, const Comparison& comparison, const Image& actual,
                      const Image& expected, const Tolerance& tolerance) {
  // A change of the normals alone reaches far more than one pixel in 500.
  const bool areFew = comparison.different <= actual.pixels.size() / 500;
  if (tolerance.exact || remeshing == Remeshing::None || (remeshing == Remeshing::Slight && !areFew))
    return false;
  // Cutting up the faces of a very coarse mesh changes its smooth shading by nearly this much.
  constexpr int moreLevels = 20;
  return matchesCoarsely(actual, expected, tolerance, moreLevels);
}

}  // namespace headlight
