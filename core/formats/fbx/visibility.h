#pragma once

#include "core/formats/fbx/document.h"

namespace headlight::fbx {

/// The nodes that are not drawn: hidden ones and what inherits that, all but the finest level of detail, and
/// collision shapes.
std::set<const Object*> hiddenNodes(const Document& document);

}  // namespace headlight::fbx
