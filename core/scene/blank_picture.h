#pragma once

#include <string>

#include "core/scene/shot_list.h"

namespace headlight {

/// Whether every pixel is the background.
bool isBlank(const Image& image, const Settings& settings);

/// Call it once all frames are drawn, with the number that were blank. If all were, it warns, with the
/// likeliest reason. If most were, and their cameras seem misread, it notes that.
void reportBlankFrames(const ShotList& shots, size_t blankCount, Log& log);

}  // namespace headlight
