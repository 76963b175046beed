#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

#include "core/base/log.h"

namespace headlight {

namespace fs = std::filesystem;

/// Finds the file that one file names from within `folder`, though the name was written on another machine:
/// with backslashes, quotes, percent escapes, another letter case or code page, or as an absolute path to
/// something that now lies near by. A find that is a guess is noted at `where`. It never uses the network.
std::optional<fs::path> findReference(const fs::path& folder, std::string_view written, const Location& where,
                                      Log& log);

/// Undoes the %20 escapes of a URI.
std::string percentDecoded(std::string_view text);

}  // namespace headlight
