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
    std::string title = (clip.name.empty() ? "0" : quote(clip.name)) + owner;
    for (int number = 1; !clips.emplace(title, &clip).second; ++number)
      title = (clip.name.empty() ? std::to_string(number)
                                 : fmt::format("{} ({})", quote(clip.name), number + 1)) +
              owner;
  }
  return clips;
}

std::string secondsInWords(const Motion& clip) {
  return amountInWords(clip.duration, 4) + " s";
}

/// Empty if there is none.
std::string changeOfClip(const Motion& old, const Motion& current, const Survey& before, const Survey& now,
                         double limit) {
  if (std::abs(current.duration - old.duration) > std::max(0.001, old.duration / 1000))
    return fmt::format("lasts {}, not {}", secondsInWords(current), secondsInWords(old));
  // A mean over a span of time understates a brief change, so less is allowed than for the surface.
  const std::optional<MotionChange> change = motionChange(old, current, std::max(limit, before.limit()) / 2);
  if (!change) return "";
  const auto drives = [&](const Motion& clip) { return std::ranges::count(clip.driven, change->track) > 0; };
  const std::string what = drives(old) && !drives(current)
                               ? "no longer moves " + change->track
                               : fmt::format("moves {} in another way", change->track);
  return fmt::format("{}, and is off by {} at {} s", what, lengthInWords(change->distance, before, now),
                     amountInWords(change->time));
}

}  // namespace

std::vector<std::string> clipChanges(const Survey& before, const Survey& now, double limit) {
  const std::map<std::string, const Motion*> old = clipsByTitle(before);
  const std::map<std::string, const Motion*> current = clipsByTitle(now);
  std::vector<std::string> sentences;
  for (const auto& [title, clip] : old) {
    const std::string change = current.contains(title)
                                   ? changeOfClip(*clip, *current.at(title), before, now, limit)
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
