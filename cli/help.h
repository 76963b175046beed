#pragma once

#include "cli/command.h"

namespace headlight::cli {

constexpr std::string_view exitStatuses =
    "0 done, 1 images differ, 2 wrong usage or bad input, 3 the machine is at fault, "
    "4 a picture is incomplete.";

std::string programHelp();
std::string commandHelp(const Command& command);

/// These give a line of usage, as in "headlight render INPUT [FLAGS]" and "-o, --output PATH".
std::string usageOf(const Command& command);
std::string usageOf(const Flag& flag);

/// "a scene (…) or a model (…)", with their endings.
std::string inputKinds();

}  // namespace headlight::cli
