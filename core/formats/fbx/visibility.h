#pragma once

#include "core/formats/fbx/stacks.h"

namespace headlight::fbx {

/// The nodes that are not drawn: hidden ones and what inherits that, all but the finest level of detail, and
/// collision shapes. One whose visibility the clip drives is left to the clip.
std::set<const Object*> hiddenNodes(const Document& document, const Stack& stack);

}  // namespace headlight::fbx
