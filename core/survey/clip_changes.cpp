#include "core/survey/clip_changes.h"

#include "core/base/text/strings.h"
#include "core/survey/wording.h"

namespace headlight {
namespace {

/// Clips that have no name, or the same one, are told apart by their order.
std::map<std::string, const Motion*> clipsByTitle(const Survey& survey) {
  std::map<std::string, const Motion*> clips;
  for (const Motion& clip : survey.clips) {
    const std::string owner = clip.model.empty() ? "" : " of " + quote(clip.model);
    const std::string name = clip.name.empty() ? "without a name" : quote(clip.name);
    std::string title = name + owner;
    for (int number = 2; !clips.emplace(title, &clip).second; ++number)
      title = fmt::format("{} ({}){}", name, number, owner);
  }
  return clips;
}

std::string secondsInWords(const Motion& clip) {
  return amountInWords(clip.duration, 4) + " s";
}

/// Two tracks differ by at least this distance, somewhere in this span.
struct Gap {
  double distance = 0;
  size_t span = 0;
};

/// A track with no values stands still.
Gap gapBetween(const Motion::Track& track, const Motion::Track& other) {
  Gap gap;
  const auto widen = [&](std::vector<dvec3> Motion::Track::*list, size_t spansPerItem, double slack) {
    const auto itemOf = [&](const Motion::Track& each, size_t i) {
      return i < (each.*list).size() ? (each.*list)[i] : dvec3(0);
    };
    for (size_t i = 0; i < std::max((track.*list).size(), (other.*list).size()); ++i) {
      const double distance = glm::distance(itemOf(track, i), itemOf(other, i));
      if (distance > std::max(gap.distance, slack)) gap = {distance, i * spansPerItem % Motion::spans};
    }
  };
  // Rounded times shift a single moment far more than they shift a mean.
  double highest = 0;
  for (const dvec3& peak : track.peaks) highest = std::max(highest, peak.x);
  widen(&Motion::Track::means, 1, 0);
  widen(&Motion::Track::peaks, 1, highest / 20);
  widen(&Motion::Track::spots, Motion::spansPerSpot, highest / 20);
  return gap;
}

class ClipComparer {
 public:
  ClipComparer(const Survey& before, const Survey& now, double limit, double shift)
      : before_(before), now_(now), limit_(std::max(limit, before.limit())), shift_(shift) {}

  /// Words that follow the clip's name in a sentence. Empty if it has not changed.
  std::string changeOf(const Motion& old, const Motion& current) const {
    if (std::abs(current.duration - old.duration) > std::max(0.001, old.duration / 1000))
      return fmt::format("lasts {}, not {}", secondsInWords(current), secondsInWords(old));
    Stray stray;
    addStrayTracks(old, current, stray);
    addStrayTracks(current, old, stray);
    if (stray.first == nullptr) return "";
    const std::string& name = stray.first->name;
    const auto drives = [&](const Motion& clip) { return std::ranges::count(clip.driven, name) > 0; };
    const std::string_view verb = stray.first->isLength ? "moves" : "changes";
    const std::string what = drives(old) == drives(current)
                                 ? fmt::format("{} {} in another way", verb, name)
                                 : fmt::format("{} moves {}", drives(old) ? "no longer" : "now", name);
    const auto timeOf = [&](size_t span) {
      return amountInWords(old.duration * static_cast<double>(span) / Motion::spans, 3);
    };
    return fmt::format("{}, and is off by at least {} between {} and {} s", what,
                       stray.first->isLength ? lengthInWords(stray.gap.distance, before_, now_)
                                             : amountInWords(stray.gap.distance / before_.size),
                       timeOf(stray.gap.span), timeOf(stray.gap.span + 1));
  }

 private:
  /// The tracks that the other clip has no match for.
  struct Stray {
    /// The first stray track is the nearest to the root, and the others may only be following it.
    const Motion::Track* first = nullptr;
    /// The widest gap of any of the stray tracks.
    Gap gap;
  };

  bool actOnSame(const Motion::Track& track, const Motion::Track& other) const {
    return std::ranges::equal(track.reach, other.reach, [&](const dvec3& a, const dvec3& b) {
      return glm::distance(a, b) <= 4 * (limit_ + shift_);
    });
  }

  /// Tracks are paired by what they act on, so nodes may be renamed or reordered.
  void addStrayTracks(const Motion& clip, const Motion& other, Stray& stray) const {
    for (const Motion::Track& track : clip.tracks) {
      Gap gap = gapBetween(track, {});
      const Motion::Track* namesake = nullptr;
      // A mean over a span of time understates a brief change, so less is allowed than for the surface.
      const auto isMatch = [&](const Motion::Track& each) {
        if (!actOnSame(track, each)) return false;
        if (each.name == track.name) namesake = &each;
        return gapBetween(track, each).distance <= limit_ / 2;
      };
      if (gap.distance <= limit_ / 2 || std::ranges::any_of(other.tracks, isMatch)) continue;
      if (namesake != nullptr) gap = gapBetween(track, *namesake);
      if (stray.first == nullptr) stray.first = &track;
      if (gap.distance > stray.gap.distance && track.isLength == stray.first->isLength) stray.gap = gap;
    }
  }

  const Survey& before_;
  const Survey& now_;
  double limit_;
  double shift_;
};

}  // namespace

std::vector<std::string> clipChanges(const Survey& before, const Survey& now, double limit, double shift) {
  const ClipComparer comparer(before, now, limit, shift);
  const std::map<std::string, const Motion*> old = clipsByTitle(before);
  const std::map<std::string, const Motion*> current = clipsByTitle(now);
  std::vector<std::string> sentences;
  for (const auto& [title, clip] : old) {
    const std::string change = current.contains(title) ? comparer.changeOf(*clip, *current.at(title))
                                                       : "is gone, and lasted " + secondsInWords(*clip);
    if (!change.empty()) sentences.push_back(fmt::format("the clip {} {}", title, change));
  }
  for (const auto& [title, clip] : current) {
    if (!old.contains(title))
      sentences.push_back(fmt::format("the clip {} is new, and lasts {}", title, secondsInWords(*clip)));
  }
  return sentences;
}

}  // namespace headlight
