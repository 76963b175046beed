#pragma once

#include <sys/types.h>

#include <map>
#include <optional>
#include <set>
#include <string_view>

#include "core/base/log.h"
#include "core/base/system/confinement.h"

namespace headlight {

/// A device and an inode, which are the same by whatever path a file is reached.
using FileId = std::pair<dev_t, ino_t>;

std::optional<FileId> idOf(const fs::path& path);

/// Finds the files that other files name. It lists each folder at most once, and never uses the network.
class ReferenceFinder {
 public:
  ReferenceFinder() = default;
  /// Looks among the files of an archive, and not on the disk. The paths must be in normal form.
  explicit ReferenceFinder(std::set<std::string> packed) : packed_(std::move(packed)) {}

  /// Looks from within `folder`, though the name was written on another machine: with backslashes, quotes,
  /// percent escapes, another letter case or code page, or as an absolute path to something that now lies
  /// near by. A guess is noted at `where`.
  std::optional<fs::path> find(const fs::path& folder, std::string_view written, const Location& where,
                               Log& log) {
    return findWithin({}, folder, written, where, log).path;
  }

  struct Result {
    std::optional<fs::path> path;
    /// Says why there is no path, if the name leads out of the confinement.
    std::string refusal;
  };
  /// Like find(), but looks at nothing outside the confinement.
  Result findWithin(const Confinement& confinement, const fs::path& folder, std::string_view written,
                    const Location& where, Log& log);

 private:
  class Search;
  /// A folder's names, by their folded form.
  using Listing = std::multimap<std::string, std::string>;

  bool isFile(const fs::path& path) const;
  bool exists(const fs::path& path) const;
  const Listing& listingOf(const fs::path& folder);
  const Listing& packedListingOf(const fs::path& folder);

  std::map<std::optional<FileId>, Listing> listings_;
  std::optional<std::set<std::string>> packed_;
  std::map<std::string, Listing> packedListings_;
  /// An archive's paths, by their folded last step.
  Listing packedByName_;
};

/// Undoes the %20 escapes of a URI.
std::string percentDecoded(std::string_view text);

}  // namespace headlight
