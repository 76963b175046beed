#pragma once

#include "core/formats/gltf/file.h"

namespace headlight::gltf {

constexpr std::string_view nodeVisibility = "extensions/KHR_node_visibility/visible";

/// The value that an animation's channel changes, as KHR_animation_pointer names one.
struct Pointer {
  enum class Owner { Other, Node, Material, Light, Camera };

  /// Such as "/nodes/2/rotation". It is empty for a channel with no target.
  std::string text;
  Owner owner = Owner::Other;
  size_t index = 0;
  /// The path below the owner.
  std::string property;
};

/// A plain channel's node and path make a pointer too.
Pointer pointerOf(const Json& channel);

/// The entry that holds the value. Its owner must not be Other.
const Json& ownerOf(const File& file, const Pointer& pointer);

/// How many numbers the value has: 0 if it cannot change a picture, and nothing if it is not known here.
std::optional<size_t> widthAt(const File& file, const Pointer& pointer);

}  // namespace headlight::gltf
