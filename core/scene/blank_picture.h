#pragma once

#include <string>

#include "core/scene/frame.h"

namespace headlight {

/// Whether every pixel is the background.
bool isBlank(const Image& image, const Settings& settings);

/// The likeliest reason that a frame came out blank, as "cause; cure".
std::string whyBlank(const Frame& frame);

}  // namespace headlight
