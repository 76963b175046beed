#pragma once

#include "cli/rendering.h"

// The four ways to draw one input, for their own commands and for 'batch'.
namespace headlight::cli {

/// The flags that say what is drawn and written, apart from -o and the picture flags.
std::vector<Flag> modeFlags(Mode mode);

/// Notes the mode's flags that can have no effect, whatever the input.
void noteIdleModeFlags(const Request& request, const Arguments& arguments, Log& log);

std::vector<Flag> flagsOfAllModes();

}  // namespace headlight::cli
