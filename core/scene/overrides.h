#pragma once

#include "core/scene/document.h"

namespace headlight {

/// A scene key given on the command line.
struct Override {
  /// Dotted, as in "lights.0.color". An object may be picked by its name.
  std::string key;
  Node value;
  /// It is meant for the model that was given in place of a scene.
  bool needsBareModel = false;
};

/// Changes a scene document as the overrides say, in their order. `camera`, if not empty, names the entry of
/// `cameras` to use. Afterwards `camera` is a map, unless its name was not found.
void applyOverrides(Node& document, const std::vector<Override>& overrides, const std::string& camera);

}  // namespace headlight
