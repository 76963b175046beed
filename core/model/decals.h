#pragma once

#include "core/model/model_pose.h"

namespace headlight {

/// Finds the primitives that overlap an earlier one in its very plane, as labels and the two sides of a face
/// do, and gives their instances `decalRanks`. Of a large primitive, it looks at the largest triangles and a
/// sample of the rest.
void rankDecals(std::vector<Instance>& instances);

}  // namespace headlight
