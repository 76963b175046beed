#pragma once

#include "core/data_set/camera_set.h"
#include "core/data_set/data_set.h"
#include "core/scene/read/load.h"

namespace headlight {

enum class Mode { Render, Orbit, Animate, Views };

/// Each is also a command.
constexpr std::array<std::string_view, 4> modeNames = {"render", "orbit", "animate", "views"};

constexpr std::string_view nameOf(Mode mode) {
  return modeNames[static_cast<size_t>(mode)];
}

/// What to draw of one input, and where it goes. The command line, a sheet's cell, a suite's case and a
/// batch's item all make one, and an Engine runs it.
struct Request {
  Mode mode = Mode::Render;
  SceneRequest scene;
  /// Of a still, or of views.
  std::optional<double> time;
  /// Without it, the scene's duration times the frame rate, or 24 views.
  std::optional<int> frames;
  /// See frameRate.
  std::optional<double> fps;
  /// Of an orbit.
  Turn turn;
  ViewSpread views;
  /// For views, in place of that: see readCameraSet.
  std::optional<fs::path> fromCameras;
  DataSet dataSet;
  /// It may be empty if there are `arrays`.
  fs::path output;
  /// Set if Headlight chose that name: see Destination.
  std::optional<fs::path> chosenBelow;
  /// See ArrayFile.
  fs::path arrays;
  /// See SequenceSpec.
  std::optional<int> quality, columns;

  /// Whether all its frames would go into one file of this name.
  bool makesOneFileAt(const fs::path& name) const;

  /// Whether a sequence's output is a file that plays by itself.
  bool hasFrameRate() const;
};

/// Where a pass lies in an ArrayFile, in NumPy's terms.
struct ArrayLayout {
  std::string_view pass;
  std::string_view type;
  std::vector<size_t> shape;
  size_t offset = 0;
  /// For the ids of parts.
  std::vector<std::string> names;
};

/// What a job made.
struct JobResult {
  std::vector<std::string> outputs;
  ivec2 size{0};
  size_t frames = 1;
  /// Only a sequence has a frame rate.
  std::optional<double> fps;
  /// Notes on flags that could not change it.
  std::vector<std::string> idleFlags;
  std::vector<ArrayLayout> arrays;
};

/// The shots that a request asks of its scene, which gets its turntable and the duration of an orbit. Throws
/// InputError if they are too many.
std::vector<Shot> planShots(const Request& request, Scene& scene);

/// One for each of a data set's cameras.
std::vector<Shot> planShots(const Request& request, const CameraSet& set);

/// As asked; or such that the frames that were asked for last as long as a clip or a given duration;
/// or 30.
double frameRate(const Request& request, const Scene& scene);

/// A note for each of its flags that cannot change what is drawn.
std::vector<std::string> idleFlagsOf(const Request& request, const ShotList& shots);

}  // namespace headlight
