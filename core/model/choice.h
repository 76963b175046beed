#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/error.h"

namespace headlight {

/// One of a file's clips or variants as the user picks it: by its name, or by its index.
struct Choice {
  std::string text;
  Location where;
  /// Picks a clip in place of the text, since another clip's name may be this very number.
  std::optional<size_t> index;
};

/// A name wins over an index, and both over a name in other letter case or without its "Armature|".
std::optional<size_t> findChoice(const std::vector<std::string>& names, const std::string& text);

/// For a message. One with no name is given by its index.
std::string choiceList(const std::vector<std::string>& names);

/// Throws an InputError that lists the variants.
size_t findVariant(const std::vector<std::string>& variants, const Choice& choice, const Location& model);

}  // namespace headlight
