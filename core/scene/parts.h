#pragma once

#include "core/scene/scene.h"

// A part is a node of a drawn object's model that has meshes. They are numbered from 1, in the scene's order.
namespace headlight {

/// Returns for each of a model's nodes how many parts there are up to and including it.
std::vector<size_t> partNumbersOf(const Model& model);

/// Returns the parts' names, starting with that of part 1.
std::vector<std::string> partNames(const Scene& scene);

/// The text of a `.part.json`.
std::string partNamesJson(const Scene& scene);

}  // namespace headlight
