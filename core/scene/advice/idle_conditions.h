#pragma once

#include <cstdint>

namespace headlight::idle {

/// What can keep a key from changing the picture. A key's row lists its own as `idleWhen`, and idle_flags.cpp
/// says when each holds and what the user is told.
// clang-format off
enum Condition : uint32_t {
  NoColor = 1 << 0, NoColorOrMaterials = 1 << 1, Exr = 1 << 2, NothingMoves = 1 << 3,
  ListedCameras = 1 << 4, ListedSizes = 1 << 5, SpreadViews = 1 << 6,
  Intrinsics = 1 << 7, NoMatrix = 1 << 8, Orthographic = 1 << 9,
  NoSplats = 1 << 10, OnlySplats = 1 << 11, OnlySplatLight = 1 << 12,
  NoTextures = 1 << 13, ShownEnvironment = 1 << 14, PointLight = 1 << 15,
  NoGround = 1 << 16, NoWireframe = 1 << 17, NoSoftShadows = 1 << 18,
  UserShader = 1 << 19, NothingLit = 1 << 20, NoAmbientTerm = 1 << 21, NoSpecularTerm = 1 << 22, NoPbr = 1 << 23,
  NoLens = 1 << 24, NoAperture = 1 << 25, NoMotion = 1 << 26, OneSample = 1 << 27, SharpSplats = 1 << 28,
};
// clang-format on

}  // namespace headlight::idle
