#include "core/model/animation.h"

#include <algorithm>
#include <cmath>

#include "core/base/text/strings.h"

namespace headlight {

double Animation::timeInClip(double time) const {
  if (!(duration > 0)) return 0;
  // Files hold times as floats, so a time of 0.1 must count as the end of a clip that lasts 0.1.
  const double laps = std::floor(time / duration + 1e-7);
  return std::max(time - laps * duration, 0.0);
}

std::vector<double> Animation::sampleTimes(size_t count) const {
  const auto tidy = [](std::vector<double>& times) {
    std::sort(times.begin(), times.end());
    times.erase(std::unique(times.begin(), times.end()), times.end());
  };
  std::vector<double> keys = keyTimes;
  std::erase_if(keys, [&](double time) { return !(time >= 0 && time <= duration); });
  tidy(keys);
  std::vector<double> times;
  for (size_t i = 0; i <= count; ++i) {
    times.push_back(duration * static_cast<double>(i) / static_cast<double>(count));
    if (!keys.empty()) times.push_back(keys[i * (keys.size() - 1) / count]);
  }
  tidy(times);
  return times;
}

size_t findClip(const std::vector<Clip>& clips, const ClipChoice& choice, const Location& model) {
  const auto firstThat = [&](const auto& fits) {
    return static_cast<size_t>(std::find_if(clips.begin(), clips.end(), fits) - clips.begin());
  };
  const size_t named = firstThat([&](const Clip& clip) { return clip.name == choice.text; });
  if (named < clips.size()) return named;
  const auto index = static_cast<size_t>(parseInteger(choice.text).value_or(-1));
  if (index < clips.size()) return index;
  const size_t alike = firstThat([&](const Clip& clip) {
    return equalIgnoringCase(clip.name, choice.text) ||
           equalIgnoringCase(clip.name.substr(clip.name.rfind('|') + 1), choice.text);
  });
  if (alike < clips.size()) return alike;
  throw InputError(choice.where, "there is no animation {} in {}; {}", quote(choice.text), quote(model.file),
                   clips.empty() ? "it has none that can be played, so leave this out"
                                 : "give an index from 0, or one of " + clipList(clips));
}

std::string clipList(const std::vector<Clip>& clips) {
  constexpr size_t mostNamed = 100;
  std::vector<std::string> names;
  for (size_t i = 0; i < std::min(clips.size(), mostNamed); ++i)
    names.push_back(clips[i].name.empty() ? std::to_string(i) : quote(clips[i].name));
  if (clips.size() > mostNamed) names.push_back(fmt::format("and {} more", clips.size() - mostNamed));
  return joined(names, ", ");
}

}  // namespace headlight
