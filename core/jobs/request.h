#pragma once

#include "core/jobs/data_set.h"
#include "core/scene/read/load.h"

namespace headlight {

enum class Mode { Render, Orbit, Animate, Views };

/// What to draw of one input, and where it goes. The command line, a sheet's cell, a suite's case and a
/// batch's item all make one, and an Engine runs it.
struct Request {
  Mode mode = Mode::Render;
  SceneRequest scene;
  /// Of a still, or of views.
  std::optional<double> time;
  /// Without it, the scene's duration times `fps`, or 24 views.
  std::optional<int> frames;
  double fps = 30;
  ViewSpread views;
  DataSet dataSet;
  fs::path output;
};

/// What a job made.
struct JobResult {
  std::vector<std::string> outputs;
  ivec2 size{0};
  size_t frames = 1;
  /// Notes on flags that could not change it.
  std::vector<std::string> idleFlags;
};

/// The shots that a request asks of its scene. Throws InputError if they are too many.
std::vector<Shot> planShots(const Request& request, const Scene& scene);

/// A note for each of its flags that cannot change what is drawn.
std::vector<std::string> idleFlagsOf(const Request& request, const ShotList& shots);

}  // namespace headlight
