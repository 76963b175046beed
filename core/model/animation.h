#pragma once

#include <functional>
#include <string>
#include <vector>

#include "core/model/choice.h"

namespace headlight {

struct ModelState;

/// One of a file's animations, as `info` lists it.
struct Clip {
  /// The name may be empty.
  std::string name;
  double duration = 0;
};

/// What a clip does to its model.
struct Animation {
  /// Sets some of a model's values to what they are at a time from 0 to the duration.
  using Track = std::function<void(double time, ModelState& state)>;

  double duration = 0;
  std::vector<Track> tracks;
  /// The times of all tracks' keys, in any order. A motion often turns round at a key.
  std::vector<double> keyTimes;
  bool changesMaterials = false;
  bool changesLights = false;

  /// The clip loops, also before time 0.
  double timeInClip(double time) const;
  /// Rising times that stand for the whole clip: an even spread, and as many of its keys.
  std::vector<double> sampleTimes(size_t count) const;
};

/// Finds a clip as findChoice does. Throws InputError, which lists the clips.
size_t findClip(const std::vector<Clip>& clips, const Choice& choice, const Location& model);

/// Lists the clips' names in quotes, and the index of one that has none.
std::string clipList(const std::vector<Clip>& clips);

}  // namespace headlight
