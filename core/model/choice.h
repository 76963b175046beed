#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/base/error.h"

namespace headlight {

/// One of a file's clips, variants or scenes as the user picks it: by its name, or by its index.
struct Choice {
  std::string text;
  Location where;
  /// Picks a clip in place of the text, since another clip's name may be this very number.
  std::optional<size_t> index;
};

/// A name wins over an index, and both over a name in other letter case or without its "Armature|".
std::optional<size_t> findChoice(const std::vector<std::string>& names, const std::string& text);

/// Lists names for a message. An entry with no name is given by its index.
std::string choiceList(const std::vector<std::string>& names);

/// Gives nothing without a choice. For one that is not found, throws an InputError that lists the names.
/// `kind` is what they name, such as "variant".
std::optional<size_t> requireChoice(const std::vector<std::string>& names,
                                    const std::optional<Choice>& choice, std::string_view kind,
                                    const Location& model);

}  // namespace headlight
