#pragma once

#include "core/formats/formats.h"

namespace headlight {

/// How checked statements reach the mesh. readObj picks by the file's size; both give the same model.
enum class ObjRoute { Tinyobjloader, Direct };

Model readObjBy(ObjRoute route, const ModelSource& source);

}  // namespace headlight
