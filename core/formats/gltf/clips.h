#pragma once

#include "core/formats/gltf/file.h"

namespace headlight::gltf {

/// A damaged animation is listed too, since it harms nothing until it is played.
std::vector<Clip> listClips(File& file);

/// The file's nodes whose morph weights an animation changes.
std::set<size_t> morphedNodes(const Json& animation);

/// Each map leads from an index in the file to those in the model.
struct ClipTargets {
  std::multimap<size_t, size_t> nodes, cameras, lights;
};

/// Reads a clip, with KHR_animation_pointer. Throws Malformed, which names the channel or the sampler.
Animation readAnimation(File& file, size_t index, double duration, const ClipTargets& targets);

}  // namespace headlight::gltf
