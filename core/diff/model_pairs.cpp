#include "core/diff/model_pairs.h"

#include <fnmatch.h>

#include "core/base/hash.h"
#include "core/base/system/folder.h"
#include "core/base/text/strings.h"
#include "core/batch/search.h"
#include "core/diff/renames.h"
#include "core/formats/formats.h"
#include "core/scene/read/load.h"

namespace headlight {
namespace {

bool isSelectedBy(const std::string& name, const std::string& path) {
  return path == "." || name == path || name.starts_with(path + '/') ||
         fnmatch(path.c_str(), name.c_str(), 0) == 0;
}

class ModelPairer {
 public:
  ModelPairer(OldTree& tree, const std::vector<std::string>& selection)
      : tree_(tree), selection_(selection) {}

  std::vector<ModelPair> run() {
    std::map<std::string, ModelPair> byName;
    for (size_t side = 0; side < 2; ++side) {
      for (const std::string& file : side == 0 ? tree_.oldNames : tree_.newNames) {
        for (const std::string& name : modelsIn(file, side)) byName[name].names[side] = name;
      }
    }
    followRenames(byName);
    std::vector<ModelPair> pairs;
    for (const auto& [name, pair] : byName) {
      if (isSelected(pair.names[0]) || isSelected(pair.names[1])) pairs.push_back(pair);
    }
    return pairs;
  }

 private:
  bool isSelected(const std::string& name) const {
    const auto selects = [&](const std::string& path) { return isSelectedBy(name, path); };
    return !name.empty() && (selection_.empty() || std::ranges::any_of(selection_, selects));
  }

  /// The file, ready to be read. Nothing if a link leads it out of its tree.
  std::optional<fs::path> readable(const std::string& file, size_t side) {
    const bool isOld = side == 0 && tree_.mayDiffer(file);
    const fs::path& root = isOld ? tree_.oldRoot : tree_.newRoot;
    if (isOld) tree_.fetch(root / file);
    return Confinement(root).allows(root, file) ? std::optional((root / file).lexically_normal())
                                                : std::nullopt;
  }

  std::vector<std::string> modelsIn(const std::string& file, size_t side) {
    const bool isNamed = std::ranges::count(selection_, file) > 0;
    if (isNamed && isSceneEnding(endingOf(file))) return {file};
    if (!mayLeadToModels(file) || (isHiddenPath(file) && !isNamed) ||
        (!tree_.mayDiffer(file) && !isSelected(file)))
      return {};
    std::vector<std::string> names;
    try {
      const std::optional<fs::path> path = readable(file, side);
      if (!path) throw InputError("");
      for (const fs::path& model : modelsAt(*path))
        names.push_back(model == *path ? file : (file / model.lexically_relative(*path)).string());
    } catch (const InputError&) {
      if (fs::path(file).has_extension()) names = {file};  // It fails by its name when it is loaded.
    }
    return names;
  }

  Fingerprint fingerprint(const std::string& name, size_t side) {
    try {
      const fs::path& root = side == 0 ? tree_.oldRoot : tree_.newRoot;
      const std::string file = splitAtArchive(root / name).first.lexically_proximate(root).string();
      const std::optional<fs::path> path = readable(file, side);
      // Two models in one archive have that file in common, and nothing else.
      if (path && file == name) return fingerprintOf(name, InputFile(*path).bytes());
    } catch (const InputError&) {
      // It can still be paired by its name.
    }
    return {name, hashOf(name)};
  }

  void followRenames(std::map<std::string, ModelPair>& byName) {
    std::array<std::vector<std::string>, 2> alone;
    for (const auto& [name, pair] : byName) {
      if (pair.names[0] != pair.names[1]) alone[pair.names[0].empty() ? 1 : 0].push_back(name);
    }
    if (alone[0].empty() || alone[1].empty()) return;
    std::array<std::vector<Fingerprint>, 2> fingerprints;
    for (size_t side = 0; side < 2; ++side) {
      for (const std::string& name : alone[side]) fingerprints[side].push_back(fingerprint(name, side));
    }
    for (const auto& [from, to] : findRenames(fingerprints[0], fingerprints[1])) {
      byName[alone[1][to]].names[0] = alone[0][from];
      byName.erase(alone[0][from]);
    }
  }

  OldTree& tree_;
  const std::vector<std::string>& selection_;
};

}  // namespace

bool fileDiffers(OldTree& tree, const std::string& name) {
  if (!tree.mayDiffer(name)) return false;
  try {
    tree.fetch(tree.oldRoot / name);
    return InputFile(tree.oldRoot / name).bytes() != InputFile(tree.newRoot / name).bytes();
  } catch (const InputError&) {
    return true;
  }
}

std::vector<ModelPair> pairModels(OldTree& tree, const std::vector<std::string>& selection) {
  for (const std::string& path : selection) {
    const auto isSelected = [&](const std::string& name) { return isSelectedBy(name, path); };
    if (std::ranges::none_of(tree.oldNames, isSelected) && std::ranges::none_of(tree.newNames, isSelected))
      throw InputError({path},
                       "neither the revision nor the working tree has this path; check its spelling, and "
                       "that git does not ignore it");
  }
  return ModelPairer(tree, selection).run();
}

}  // namespace headlight
