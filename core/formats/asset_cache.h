#pragma once

#include <list>

#include "core/base/system/files.h"

namespace headlight {

/// Keeps what was made from files, from one job to the next, for as long as those files stay as they were.
class AssetCache {
 public:
  struct Asset {
    std::shared_ptr<const void> value;
    /// Estimates the asset's memory, which grows as its textures are decoded.
    std::function<size_t()> bytes;
  };

  /// The asset of this key, which `load` makes from `file`, if any, and from what it finds through `files`.
  /// One that was kept looks for those files and logs its messages again, as if it had been loaded.
  std::shared_ptr<const void> get(const std::string& key, const fs::path& file, Files& files, Log& log,
                                  const std::function<Asset()>& load);

  /// Call it between jobs. Past the limits it drops the assets that were used longest ago, but none that the
  /// last job used.
  void trim();

 private:
  struct Entry {
    std::string key;
    Asset asset;
    std::string version;
    /// The files that the load looked for, each with the version of what it found.
    std::vector<std::pair<Files::Lookup, std::string>> lookups;
    std::vector<Log::Message> messages;
    bool isInUse = true;
  };

  /// The entry that was used last comes first.
  std::list<Entry> entries_;
};

}  // namespace headlight
