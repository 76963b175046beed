#pragma once

#include <string>
#include <string_view>

#include "core/document/keys.h"

// The files that are installed beside the program, made from its own tables of commands, flags and keys.
namespace headlight::cli {

/// The build runs the program with this flag and a folder, to have them written there.
constexpr std::string_view describeFlag = "--internal-describe";

void writeDescriptions(const std::string& folder);

/// With this flag and a Markdown page, the program prints the page with its tables made anew.
constexpr std::string_view tablesFlag = "--internal-tables";

/// A table stands between the lines `<!-- table: NAME -->` and `<!-- end -->`. NAME is that of a section of
/// keys, "flags" or "passes".
std::string withCurrentTables(std::string_view page);

/// A section's name in the tables and schemas, such as "light" for the keys of a light.
std::string nameOf(const Section& section);

std::string manualPage();
std::string bashCompletion();
std::string zshCompletion();
std::string fishCompletion();
std::string jsonSchema(const Section& root);

}  // namespace headlight::cli
