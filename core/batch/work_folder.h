#pragma once

#include "core/batch/inputs.h"
#include "core/batch/outcome.h"

namespace headlight {

/// What the shards of one batch share when they run on several machines: one listing of the inputs, so that
/// all split the same list, and each one's outcomes.
class WorkFolder {
 public:
  explicit WorkFolder(fs::path path) : path_(std::move(path)) {}

  void saveItems(const std::vector<BatchItem>& items) const;
  std::vector<BatchItem> loadItems() const;

  /// A shard appends such an entry to its file of outcomes as each input ends.
  static std::string entryFor(const Outcome& outcome);
  fs::path outcomesOf(size_t shard) const { return path_ / fmt::format("shard-{}.outcomes", shard); }
  fs::path reportOf(size_t shard) const { return path_ / fmt::format("shard-{}.jsonl", shard); }
  fs::path mergedReport() const { return path_ / "report.jsonl"; }

  /// Gives an outcome for each item, in their order. An item that its shard did not reach has failed.
  std::vector<Outcome> loadOutcomes(size_t shards) const;

 private:
  fs::path path_;
};

}  // namespace headlight
