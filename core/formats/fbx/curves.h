#pragma once

#include "core/formats/fbx/document.h"
#include "core/model/curve.h"

namespace headlight::fbx {

/// FBX counts time in ticks.
double ticksPerSecond(const Document& document);

/// An AnimationCurve, with the tangents that the file leaves to its reader worked out. It may have no keys.
/// Throws InputError, which names it as `place`.
Curve readCurve(const Element& element, const std::string& place, const Document& document);

}  // namespace headlight::fbx
