#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/base/system/confinement.h"

namespace headlight {

/// An earlier state of a folder. Names are relative to the folder. Any method may throw InputError.
class OldTree {
 public:
  virtual ~OldTree() = default;

  /// The folder as it is now, and the one that holds the old files.
  fs::path newRoot, oldRoot;
  /// The sorted names of the files in each of the two folders.
  std::vector<std::string> newNames, oldNames;
  /// What messages say in place of `oldRoot` and its slash.
  std::string oldLabel;

  /// False promises that the file is the same in both, or in neither.
  virtual bool mayDiffer(const std::string& /*name*/) const { return true; }
  /// Call it before a file below `oldRoot` is read.
  virtual void fetch(const fs::path& /*path*/) {}
  /// What the old version may read, for the --confine that holds for the new.
  virtual Confinement oldConfinement(const fs::path& confined) const { return Confinement(confined); }
};

/// A revision of the git repository that holds `place`. Its files are copied to a temporary folder as they
/// are needed. Nothing is written to the repository, and nothing is fetched. Throws MachineError without git.
std::unique_ptr<OldTree> gitRevision(const std::string& revision, const fs::path& place);

}  // namespace headlight
