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
  /// The reports that the caller will write afterwards.
  std::vector<Destination> reports;
};

struct TreeEntry {
  Verdict verdict;
  /// The model's earlier name, if it was renamed.
  std::string oldName;
  /// The picture of the change, if one was written.
  fs::path picture;
};

/// Holds each model of a folder against its earlier self. One that cannot be read fails alone. A model is
/// drawn only if it, or a file that it names, has changed. Throws InputError if there is no model.
std::vector<TreeEntry> diffTrees(Engine& engine, OldTree& tree, const TreeDiffJob& job, Log& log);

}  // namespace headlight
