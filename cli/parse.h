#pragma once

#include "cli/command.h"
#include "core/base/error.h"

namespace headlight::cli {

/// Reads the words after a command's name. Throws InputError. With --help among them, nothing else is
/// checked.
Arguments parseArguments(const Command& command, const std::vector<std::string>& words);

InputError unknownFlag(const std::string& name, const Command& command);

}  // namespace headlight::cli
