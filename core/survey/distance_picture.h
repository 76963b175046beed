#pragma once

#include "core/camera/camera.h"
#include "core/survey/changes.h"

namespace headlight {

/// A dim copy of a picture, on which each pixel has the colour of the largest distance along its line of
/// sight. A change inside the model or behind it therefore shows. A ring marks the largest, and a scale runs
/// along the bottom.
Image distancePicture(const Image& picture, const Camera& camera, const Changes& changes);

}  // namespace headlight
