#pragma once

#include "core/jobs/studio.h"

namespace headlight {

struct StillJob {
  SceneRequest scene;
  double time = 0;
  fs::path output;
};

/// Draws a scene at one time, and warns if nothing is visible.
Image drawStill(Studio& studio, const SceneRequest& scene, double time, Log& log);

/// Throws InputError unless the name's ending is that of a still.
void checkStillName(const fs::path& output);

/// Writes a picture in the format that the name's ending picks.
void saveStill(const Image& picture, const fs::path& output, Log& log);

JobResult renderStill(Studio& studio, const StillJob& job, Log& log);

}  // namespace headlight
