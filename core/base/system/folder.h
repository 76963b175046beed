#pragma once

#include <algorithm>
#include <filesystem>
#include <vector>

namespace headlight {

namespace fs = std::filesystem;

/// Sorted, so that the order is the same on every machine. After an error, those that were reached.
inline std::vector<fs::directory_entry> listFolder(const fs::path& folder, std::error_code& error) {
  std::vector<fs::directory_entry> entries;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error))
    entries.push_back(*entry);
  std::sort(entries.begin(), entries.end());
  return entries;
}

}  // namespace headlight
