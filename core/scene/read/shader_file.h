#pragma once

#include "core/document/document.h"
#include "core/scene/shading_models.h"

namespace headlight {

/// Reads the file that a `shader` key names; null for `none`. Throws InputError for what can be seen to be
/// wrong without a compiler.
std::shared_ptr<const UserShader> readShader(const Node& node, Files& files, Log& log);

}  // namespace headlight
