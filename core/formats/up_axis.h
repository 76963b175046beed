#pragma once

#include "core/formats/formats.h"

namespace headlight {

/// The up axis that a file's comments state, as in "Up axis: Z", "vertical axis: -y" or "Z-up", with a note.
/// Nothing if they state none, or several.
std::optional<Axis> statedUpAxis(std::string_view comments, const ModelSource& source);

/// The lines at the start of a text that are blank or start with '#'.
std::string_view leadingComments(std::string_view text);

}  // namespace headlight
