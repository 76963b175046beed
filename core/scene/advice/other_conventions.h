#pragma once

#include "core/shots/shot_list.h"

namespace headlight {

/// Whether the cameras come from matrices, which may have been meant in another convention.
bool hasCameraMatrices(const ShotList& shots);

/// If the cameras miss the model, but would see it if they were read in another convention, returns which as
/// "cause; cure". Otherwise the result is empty.
std::string conventionThatSees(const ShotList& shots);

}  // namespace headlight
