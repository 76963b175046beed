#pragma once

#include "core/jobs/array_file.h"
#include "core/jobs/engine.h"

namespace headlight {

/// Draws each shot's AOVs, and writes them to `arrays` and beside its picture, if there are `pictures`. The
/// files' names are added to `outputs`.
void drawAovs(Engine& engine, const ShotList& shots, const DataSet& wanted,
              const std::vector<std::string>& pictures, ArrayFile& arrays, std::vector<std::string>& outputs,
              Log& log);

/// Throws InputError unless the name's ending is that of a still.
void checkStillName(const fs::path& output);

/// Writes a picture in the format that the name's ending picks.
void saveStill(const Image& picture, const fs::path& output, std::optional<int> quality, Files& files,
               Log& log);

JobResult renderStill(Engine& engine, const Request& request, Log& log);

}  // namespace headlight
