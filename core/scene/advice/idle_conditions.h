#pragma once

#include <cstdint>

namespace headlight::idle {

/// What can keep a key from changing the picture. A key's row lists its own as `idleWhen`, and idle_flags.cpp
/// says when each holds and what the user is told.
enum Condition : uint32_t {
  NoColor = 1 << 0,
  NoColorOrMaterials = 1 << 1,
  ListedCameras = 1 << 2,
  ListedSizes = 1 << 3,
  Intrinsics = 1 << 4,
  NoMatrix = 1 << 5,
  NoSplats = 1 << 6,
  OnlySplats = 1 << 7,
  OnlySplatLight = 1 << 8,
  Exr = 1 << 9,
  SpreadViews = 1 << 10,
  UserShader = 1 << 11,
  Orthographic = 1 << 12,
  NothingMoves = 1 << 13,
  NoTextures = 1 << 14,
  ShownEnvironment = 1 << 15,
  PointLight = 1 << 16,
  NoGround = 1 << 17,
  NoWireframe = 1 << 18,
  NoSoftShadows = 1 << 19,
  NothingLit = 1 << 20,
  NoAmbientTerm = 1 << 21,
  NoSpecularTerm = 1 << 22,
  NoPbr = 1 << 23,
};

}  // namespace headlight::idle
