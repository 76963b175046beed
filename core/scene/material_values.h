#pragma once

#include "core/scene/frame.h"

namespace headlight {

/// There is a value for each row of materialParameters. A single number is in x.
using MaterialValues = std::array<vec3, parameterCount>;

/// A material as a shading model wants it: with the values that follow from others filled in, with colours in
/// the model's own space, and with the terms that are not shown set to zero.
MaterialValues valuesOf(const Material& material, bool hasVertexColors, bool isLinear, Component shown);

}  // namespace headlight
