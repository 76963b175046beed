#pragma once

#include "core/jobs/studio.h"

namespace headlight {

struct SequenceJob {
  SceneRequest scene;
  bool orbits = false;
  /// Without it, the scene's duration times `fps`.
  std::optional<int> frames;
  double fps = 30;
  fs::path output;
};

JobResult renderSequence(Studio& studio, const SequenceJob& job, Log& log);

}  // namespace headlight
