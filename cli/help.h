#pragma once

#include "cli/command.h"

namespace headlight::cli {

std::string programHelp();
std::string commandHelp(const Command& command);

}  // namespace headlight::cli
