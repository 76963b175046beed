#pragma once

#include <cstdint>
#include <filesystem>
#include <vector>

namespace headlight {

/// Enough of a file to tell how much of it another file shares.
struct Fingerprint {
  std::filesystem::path name;
  uint64_t checksum = 0;
  /// The smallest hashes of its lines, in order (a MinHash sketch).
  std::vector<uint64_t> sketch;
};

Fingerprint fingerprintOf(const std::filesystem::path& name, std::string_view bytes);

/// Pairs files that were deleted with those that were added, by their indices. A pair has the same ending,
/// and either the same name in another folder or about half of its content in common, which is what git asks
/// too.
std::vector<std::pair<size_t, size_t>> findRenames(const std::vector<Fingerprint>& deleted,
                                                   const std::vector<Fingerprint>& added);

}  // namespace headlight
