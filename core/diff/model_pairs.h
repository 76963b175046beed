#pragma once

#include <array>

#include "core/diff/old_tree.h"

namespace headlight {

/// A model's names in the old and the new tree, which may lead into archives. One is empty if it was added or
/// deleted.
struct ModelPair {
  std::array<std::string, 2> names;

  const std::string& name() const { return names[names[1].empty() ? 0 : 1]; }
};

/// Whether a file's bytes differ, or only one of the trees has it.
bool fileDiffers(OldTree& tree, const std::string& name);

/// Lists the models of both trees by their names, and follows renames. `selection` is as in TreeDiffJob.
/// Throws InputError if one of its paths names nothing.
std::vector<ModelPair> pairModels(OldTree& tree, const std::vector<std::string>& selection);

}  // namespace headlight
