#pragma once

#include "core/data_set/camera_set.h"
#include "core/data_set/data_set.h"
#include "core/scene/read/load.h"

namespace headlight {

enum class Mode { Render, Orbit, Animate, Views };

/// Each mode is also a command of this name.
constexpr std::array<std::string_view, 4> modeNames = {"render", "orbit", "animate", "views"};

constexpr std::string_view nameOf(Mode mode) {
  return modeNames[static_cast<size_t>(mode)];
}

/// What to draw of one input, and where it goes. The command line, a sheet's cell, a suite's case and a
/// batch's item all make one, and an Engine runs it.
struct Request {
  Mode mode = Mode::Render;
  SceneRequest scene;
  /// The time that a still or a set of views shows.
  std::optional<double> time;
  /// The default is the scene's duration times the frame rate, or 24 views.
  std::optional<int> frames;
  /// frameRate() gives the rate that is used.
  std::optional<double> fps;
  Turn turn;
  ViewSpread views;
  /// A data set's camera file or folder, whose cameras replace the spread of `views`.
  std::optional<fs::path> fromCameras;
  DataSet dataSet;
  /// The output may be empty if there are `arrays`.
  fs::path output;
  /// If Headlight chose the output's name, this is the folder above it that the user named.
  std::optional<fs::path> chosenBelow;
  /// The file that gets the frames as bare arrays, or empty for none.
  fs::path arrays;
  /// These are a lossy format's quality, and the columns of a sprite sheet.
  std::optional<int> quality, columns;

  /// Whether all its frames would go into one file of this name.
  bool makesOneFileAt(const fs::path& name) const;

  /// Whether a sequence's output is a file that plays by itself.
  bool hasFrameRate() const;
};

/// Where the colour or an AOV lies in an ArrayFile, in NumPy's terms.
struct ArrayLayout {
  std::string_view pass;
  std::string_view type;
  std::vector<size_t> shape;
  size_t offset = 0;
  /// The names of the parts, if the array holds their ids.
  std::vector<std::string> names;
};

/// What a job made.
struct JobResult {
  std::vector<std::string> outputs;
  ivec2 size{0};
  size_t frames = 1;
  /// Only a sequence has a frame rate.
  std::optional<double> fps;
  /// Notes on the flags that could not change the result.
  std::vector<std::string> idleFlags;
  std::vector<ArrayLayout> arrays;
};

/// The shots that a request asks of its scene, which gets its turntable and the duration of an orbit. Throws
/// InputError if they are too many.
std::vector<Shot> planShots(const Request& request, Scene& scene);

/// Plans a shot for each of a data set's cameras.
std::vector<Shot> planShots(const Request& request, const CameraSet& set);

/// Returns the rate that was asked for. Failing that, it is the one at which the frames that were asked for
/// last as long as a clip or a given duration, or else 30.
double frameRate(const Request& request, const Scene& scene);

/// Returns a note for each of the request's flags that cannot change what is drawn.
std::vector<std::string> idleFlagsOf(const Request& request, const ShotList& shots);

}  // namespace headlight
