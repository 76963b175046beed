#pragma once

#include <string>
#include <vector>

#include "core/base/system/confinement.h"

namespace headlight {

struct FoundInput {
  fs::path path;
  /// The input's path below the folder that was searched.
  fs::path below;
  /// Like `below`, but an archive that holds the input keeps its ending.
  fs::path wholeBelow;
  /// The folder that was searched, unless the user named the file.
  std::optional<fs::path> project;
  /// Why the input is not read, if a link leads it out of the confinement.
  std::string refusal;
};

/// The files that a batch's operands name or hold.
struct SearchResult {
  std::vector<FoundInput> inputs;
  /// Files that hold no model. Hidden ones are not counted, nor what belongs to a model or was made from one.
  std::vector<std::string> passedOver;
};

/// Whether the name ends as that of an image or an MTL file does. Such a file holds no geometry.
bool isTextureOrMaterial(const fs::path& name);

/// Whether a link of this name may lead to a model, or to a folder of them.
bool mayLeadToModels(const fs::path& name);

/// The file itself, the models in it if it is an archive of several, or nothing. A model or an archive that
/// cannot be read counts, so that it fails by its name.
std::vector<fs::path> modelsAt(const fs::path& path);

/// Adds a file, or the models in a folder and below it. An archive of several models gives an input for each.
void searchPath(const fs::path& path, const Confinement& confinement, SearchResult& result);

}  // namespace headlight
