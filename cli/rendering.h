#pragma once

#include "cli/console.h"
#include "core/jobs/studio.h"

// What the commands that draw have in common.
namespace headlight::cli {

constexpr Flag deviceFlag{"--device", "auto|cpu|N", "A GPU if one works, else software (auto, or HEADLIGHT_DEVICE)"};

gl::DeviceChoice deviceChoice(const Arguments& arguments);

/// The flags of a command that draws: its own, then the picture and reporting flags.
std::vector<FlagGroup> renderingFlags(std::vector<Flag> own);

/// -o, or the input's name with this ending in the current folder.
fs::path outputPath(const Arguments& arguments, std::string_view ending);

/// Prints what a job wrote to `output`.
void reportJob(const JobResult& result, const Arguments& arguments, const fs::path& output, Console& console);

}  // namespace headlight::cli
