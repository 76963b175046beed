#pragma once

#include <map>

#include "core/base/error.h"
#include "core/base/system/confinement.h"

// Patterns of files' names, with *, ?, [abc], {a,b}, and ** for any folders.
namespace headlight {

bool hasWildcards(std::string_view text);

struct PatternMatches {
  /// The steps before the first wildcard, as they were written.
  fs::path base;
  /// The matches, relative to `base`. A name that a link leads out of the confinement maps to the message
  /// that refuses it.
  std::map<std::string, std::string> names;
};

/// The files that a pattern names from within a folder, in any letter case. A wildcard passes over hidden
/// names. Unless the pattern spells out an ending, only models count. Throws InputError.
PatternMatches matchPattern(const fs::path& folder, std::string_view pattern, const Confinement& confinement,
                            const Location& where);

}  // namespace headlight
