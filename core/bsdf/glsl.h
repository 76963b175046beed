#pragma once

#include <glm/exponential.hpp>
#include <glm/vector_relational.hpp>

#include "core/base/math.h"

/// Marks a function in a file of shaders/ that is valid as both GLSL and C++. Such a file has no swizzles, no
/// constructors of structs and no uniforms, and its numbers end in f.
#define SHARED inline

/// Those files are included in this namespace, where glm stands for GLSL's own types and functions.
namespace headlight::glsl {

using namespace glm;

#include "common/math.glsl"

}  // namespace headlight::glsl
