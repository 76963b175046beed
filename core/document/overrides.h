#pragma once

#include "core/document/document.h"
#include "core/document/keys.h"

namespace headlight {

/// A scene key given on the command line.
struct Override {
  /// The key's path, as in "lights.0.color". An object may be picked by its name.
  std::string key;
  Node value;
  /// The override is meant for a model that was given in place of a scene.
  bool needsBareModel = false;
  /// The keys that the override takes away: see KeyFlag::clears.
  std::string_view clears;
};

/// Changes a scene document as the overrides say, in their order. Changes to the camera are left for
/// applyCameraOverrides, since they are meant for whichever camera is picked.
void applyOverrides(Node& document, const Section& keys, const std::vector<Override>& overrides);

/// Applies the overrides of the camera. The document's `camera` must be a map by now, if it is there.
void applyCameraOverrides(Node& document, const Section& keys, const std::vector<Override>& overrides);

/// Gives a map each key of `defaults` that it lacks.
void addDefaults(Node& map, const Node& defaults);

/// Returns the key that a path ends at, or null.
const Key* keyAt(const Section& root, const std::vector<std::string>& steps);

}  // namespace headlight
