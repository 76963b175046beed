#include "core/model/animation.h"

#include <algorithm>
#include <cmath>

#include "core/base/text/strings.h"

namespace headlight {
namespace {

std::vector<std::string> namesOf(const std::vector<Clip>& clips) {
  std::vector<std::string> names(clips.size());
  std::transform(clips.begin(), clips.end(), names.begin(), std::mem_fn(&Clip::name));
  return names;
}

}  // namespace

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

size_t findClip(const std::vector<Clip>& clips, const Choice& choice, const Location& model) {
  const std::optional<size_t> index = choice.index ? choice.index : findChoice(namesOf(clips), choice.text);
  if (index && *index < clips.size()) return *index;
  throw InputError(choice.where, "there is no animation {} in {}; {}", quote(choice.text), quote(model.file),
                   clips.empty() ? "it has none that can be played, so leave this out"
                                 : "give an index from 0, or one of " + clipList(clips));
}

std::string clipList(const std::vector<Clip>& clips) {
  return choiceList(namesOf(clips));
}

}  // namespace headlight
