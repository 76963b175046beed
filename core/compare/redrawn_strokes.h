#pragma once

#include "core/compare/edge_noise.h"

namespace headlight {

/// Small text is all edge, so a changed digit passes for edge noise. But drivers disagree on pixels that lie
/// far apart, and a digit changes several in one place, which break or join its strokes. Those become
/// Different.
void markRedrawnStrokes(const Image& actual, const Image& expected, std::vector<Mark>& marks);

}  // namespace headlight
