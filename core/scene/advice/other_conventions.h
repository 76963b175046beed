#pragma once

#include "core/shots/shot_list.h"

namespace headlight {

/// Whether the cameras come from matrices, which may have been meant in another convention.
bool hasCameraMatrices(const ShotList& shots);

/// If they miss the model, and would see it if they were read in another way: which, as "cause; cure".
/// Else empty.
std::string conventionThatSees(const ShotList& shots);

}  // namespace headlight
