#pragma once

#include <string>

#include "core/shots/shot_list.h"

namespace headlight {

/// Whether every pixel is the background.
bool isBlank(const Image& image, const Settings& settings);

/// Call it once all `count` pictures are drawn. If most are blank, the run is incomplete, and the message
/// gives the likeliest reason. If only a few are, it warns.
void reportBlankFrames(const ShotList& shots, size_t blankCount, size_t count, Log& log);

}  // namespace headlight
