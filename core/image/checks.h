#pragma once

#include "core/base/error.h"
#include "core/base/math.h"

// The checks that every image decoder makes.
namespace headlight {

/// Far above the sun's 2e9 candelas a square metre, and far below what would overflow a sum of floats.
constexpr float brightestSky = 1e15F;

InputError damagedImage(const Location& where);

/// Throws InputError for a size past the limits, or past what the file can hold.
void checkImageSize(ivec2 size, size_t fileBytes, const Location& where);

}  // namespace headlight
