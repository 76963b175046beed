#pragma once

#include <vector>

#include "core/base/math.h"
#include "core/mesh/mesh.h"
#include "core/model/material.h"

namespace headlight {

/// Brings colours whose format leaves the range open to 0–1, from 0–1, 0–255 or 0–65535 as their values
/// show. A negative component stands for "not given" and becomes 1. An alpha that is 0 everywhere is a
/// placeholder, and becomes opaque.
void normalizeColorRange(std::vector<vec4>& colors);

/// Where vertex colours replace a material's, exporters leave that at some grey. This drops such greys.
void yieldToVertexColors(const Mesh& mesh, std::vector<Material>& materials);

/// The Point Cloud Library's 0xRRGGBB, which it often stores in the bits of a float.
vec4 unpackColor(double value, bool isFloat);

}  // namespace headlight
