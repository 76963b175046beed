#include "core/diff/renames.h"

#include <map>
#include <set>

#include "core/base/binary/checksum.h"
#include "core/base/hash.h"
#include "core/base/system/input_file.h"

namespace headlight {
namespace {

constexpr size_t sketchSize = 128;

/// Estimates the share of their lines that both have, of all that either has.
double overlapOf(const std::vector<uint64_t>& a, const std::vector<uint64_t>& b) {
  std::vector<uint64_t> either;
  std::ranges::set_union(a, b, std::back_inserter(either));
  either.resize(std::min(either.size(), sketchSize));
  const auto shared = std::ranges::count_if(either, [&](uint64_t hash) {
    return std::ranges::binary_search(a, hash) && std::ranges::binary_search(b, hash);
  });
  return static_cast<double>(shared) / static_cast<double>(std::max<size_t>(either.size(), 1));
}

}  // namespace

Fingerprint fingerprintOf(const fs::path& name, std::string_view bytes) {
  Fingerprint fingerprint{name, crc64Of(bytes)};
  std::set<uint64_t> smallest;
  while (!bytes.empty()) {
    // A binary file has few line feeds, so its lines are cut short.
    constexpr size_t longest = 64;
    const size_t length = std::min({bytes.substr(0, longest).find('\n'), longest - 1, bytes.size() - 1}) + 1;
    const uint64_t hash = scramble(crc64Of(bytes.substr(0, length)));
    bytes.remove_prefix(length);
    if (smallest.size() < sketchSize || hash < *smallest.rbegin()) smallest.insert(hash);
    if (smallest.size() > sketchSize) smallest.erase(*smallest.rbegin());
  }
  fingerprint.sketch.assign(smallest.begin(), smallest.end());
  return fingerprint;
}

std::vector<std::pair<size_t, size_t>> findRenames(const std::vector<Fingerprint>& deleted,
                                                   const std::vector<Fingerprint>& added) {
  std::multimap<double, std::pair<size_t, size_t>, std::greater<>> candidates;
  for (size_t i = 0; i < deleted.size(); ++i) {
    for (size_t j = 0; j < added.size(); ++j) {
      const auto& [old, current] = std::tie(deleted[i], added[j]);
      const double score = (old.checksum == current.checksum ? 2 : overlapOf(old.sketch, current.sketch)) +
                           (old.name.filename() == current.name.filename() ? 0.5 : 0);
      // Two files that each share half of their lines share a third of all.
      if (score >= 1.0 / 3 && endingOf(old.name) == endingOf(current.name))
        candidates.emplace(score, std::pair(i, j));
    }
  }
  std::vector<std::pair<size_t, size_t>> renames;
  std::vector<bool> isOldTaken(deleted.size());
  std::vector<bool> isNewTaken(added.size());
  for (const auto& [score, pair] : candidates) {
    if (isOldTaken[pair.first] || isNewTaken[pair.second]) continue;
    isOldTaken[pair.first] = isNewTaken[pair.second] = true;
    renames.push_back(pair);
  }
  return renames;
}

}  // namespace headlight
