#pragma once

#include "core/document/overrides.h"
#include "core/shots/shot_list.h"

namespace headlight {

/// What a job does with its shots.
struct ShotUse {
  bool drawsColor = true;
  /// The scene's duration decides how many frames there are, or how fast they play.
  bool lasts = false;
  /// One of the job's AOVs shows the materials' values.
  bool readsMaterials = false;
  /// The picture is saved as linear light, before the tone map.
  bool keepsLight = false;
};

/// A note for each override that cannot change what is drawn of these shots, which names its flag.
std::vector<std::string> idleOverrides(const std::vector<Override>& overrides, const Section& keys,
                                       const ShotList& shots, const ShotUse& use);

inline std::string idleFlagNote(std::string_view flag, std::string_view reason) {
  return fmt::format("{} has no effect, since {}", flag, reason);
}

}  // namespace headlight
