#pragma once

#include "core/diff/model_diff.h"
#include "core/diff/old_tree.h"

namespace headlight {

struct TreeDiffJob {
  /// Each model in turn becomes this request's input.
  Request request;
  DiffRules rules;
  /// Files, folders or globs, relative to the tree's root. Empty is everything. A scene counts if it is named
  /// here.
  std::vector<std::string> selection;
  /// The folder that --confine gave.
  std::optional<fs::path> confined;
  /// Where the pictures of the changed models go.
  std::optional<fs::path> folder;
  /// What the caller will write afterwards.
  std::vector<Destination> reports;
};

struct TreeEntry {
  Verdict verdict;
  /// Set if the model was renamed.
  std::string oldName;
  /// Set if a picture was written.
  fs::path picture;
};

/// Holds each model of a folder against its earlier self. One that cannot be read fails alone. A model is
/// drawn only if it, or a file that it names, has changed. Throws InputError if there is no model.
std::vector<TreeEntry> diffTrees(Engine& engine, OldTree& tree, const TreeDiffJob& job, Log& log);

}  // namespace headlight
