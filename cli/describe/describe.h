#pragma once

#include <string>
#include <string_view>

#include "core/document/keys.h"

// The files that are installed beside the program, made from its own tables of commands, flags and keys.
namespace headlight::cli {

/// The build runs the program with this flag and a folder, to have them written there.
constexpr std::string_view describeFlag = "--internal-describe";

void writeDescriptions(const std::string& folder);

std::string manualPage();
std::string bashCompletion();
std::string zshCompletion();
std::string fishCompletion();
std::string jsonSchema(const Section& root);

}  // namespace headlight::cli
