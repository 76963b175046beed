#pragma once

#include "cli/rendering.h"
#include "core/batch/inputs.h"

// The four ways to draw one input, for their own commands and for 'batch'.
namespace headlight::cli {

enum class Mode { Render, Orbit, Animate, Views };

/// The flags that say what is drawn and written, apart from -o and the picture flags.
std::vector<Flag> modeFlags(Mode mode);

/// What --pass and --nerf ask for.
DataSet dataSetOf(const Arguments& arguments);

/// Notes those of them that can have no effect, whatever the input.
void noteIdleModeFlags(Mode mode, const Arguments& arguments, const fs::path& output, Log& log);

/// Checks the flags, and returns what draws an input with them. Throws InputError.
std::function<JobResult(Engine&, const BatchItem&, Files&, Log&)> drawingFor(Mode mode,
                                                                             const Arguments& arguments);

}  // namespace headlight::cli
