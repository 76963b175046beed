#pragma once

#include "cli/console.h"

// A request of `headlight serve`, as docs/serve.md describes it. All throw InputError.
namespace headlight::cli {

/// The JSON object on a line, without its keys that are null.
Json parseRequestLine(std::string_view line);

/// The text of a request's key; empty if it is not there.
std::string requestText(const Json& request, const char* key);

const Command& requestedCommand(const Json& request);

/// What the command line would have given to that command.
Arguments requestedArguments(const Json& request, const Command& command);

}  // namespace headlight::cli
