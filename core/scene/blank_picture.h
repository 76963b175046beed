#pragma once

#include <string>

#include "core/scene/shot_list.h"

namespace headlight {

/// Whether every pixel is the background.
bool isBlank(const Image& image, const Settings& settings);

/// Call it once all `count` pictures are drawn. If most were blank, that is a loss, with the likeliest reason
/// in these shots. Fewer get a warning.
void reportBlankFrames(const ShotList& shots, size_t blankCount, size_t count, Log& log);

}  // namespace headlight
