#pragma once

#include "core/jobs/data_set.h"
#include "core/jobs/engine.h"

namespace headlight {

enum class Motion { Time, Orbit, Views };

struct SequenceJob {
  SceneRequest scene;
  Motion motion = Motion::Time;
  ViewSpread views;
  DataSet dataSet;
  /// Without it, the scene's duration times `fps`, or 24 views.
  std::optional<int> frames;
  double fps = 30;
  fs::path output;
};

JobResult renderSequence(Engine& engine, const SequenceJob& job, Files& files, Log& log);

}  // namespace headlight
