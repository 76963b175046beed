#pragma once

#include "core/camera/calibration.h"
#include "core/document/key_table.h"

namespace headlight {

const Section& intrinsicsKeys();

/// Reads a map of intrinsicsKeys(), a list [fx, fy, cx, cy], or the rows of the camera matrix K.
Intrinsics readIntrinsics(const Node& node);

/// A turn and a move, from the three or four rows of a matrix, which may also be written as one list.
/// Rounding is evened out. Throws InputError for any other matrix.
dmat4 readRigidMatrix(const Node& node);

}  // namespace headlight
