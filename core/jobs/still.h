#pragma once

#include "core/jobs/data_set.h"
#include "core/jobs/engine.h"

namespace headlight {

struct Still {
  SceneRequest scene;
  std::optional<double> time;
};

std::unique_ptr<ShotList> loadStill(Engine& engine, const Still& still, Assets& assets);

std::vector<std::string> idleFlagsOf(const Still& still, const ShotList& shots, bool drawsColor);

/// Draws the one frame of a still, and warns if nothing is visible.
Image drawStill(Engine& engine, const ShotList& shots, Log& log);

/// Throws InputError unless the name's ending is that of a still.
void checkStillName(const fs::path& output);

/// Writes a picture in the format that the name's ending picks.
void saveStill(const Image& picture, const fs::path& output, Files& files, Log& log);

JobResult renderStill(Engine& engine, const Still& still, const fs::path& output, const DataSet& dataSet,
                      Files& files, Log& log);

}  // namespace headlight
