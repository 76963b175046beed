#pragma once

#include "core/document/document.h"
#include "core/document/keys.h"

namespace headlight {

/// A scene key given on the command line.
struct Override {
  /// Dotted, as in "lights.0.color". An object may be picked by its name.
  std::string key;
  Node value;
  /// It is meant for the model that was given in place of a scene.
  bool needsBareModel = false;
  /// See KeyFlag.
  std::string_view clears;
};

/// Changes a scene document as the overrides say, in their order. Changes to the camera are left for
/// applyCameraOverrides, since they are meant for whichever camera is picked.
void applyOverrides(Node& document, const Section& keys, const std::vector<Override>& overrides);

/// The document's `camera` must be a map by now, if it is there.
void applyCameraOverrides(Node& document, const Section& keys, const std::vector<Override>& overrides);

/// Gives a map each key of `defaults` that it lacks.
void addDefaults(Node& map, const Node& defaults);

}  // namespace headlight
