#pragma once

#include "core/document/document.h"
#include "core/scene/settings.h"

namespace headlight {

/// Reads a colour, `transparent`, a gradient or an image's name into settings that have their final size.
void readBackground(const Node* node, Settings& settings, Files& files, Log& log);

}  // namespace headlight
