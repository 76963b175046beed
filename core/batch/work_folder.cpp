#include "core/batch/work_folder.h"

#include "core/base/binary/packing.h"
#include "core/base/system/input_file.h"

namespace headlight {

void WorkFolder::saveItems(const std::vector<BatchItem>& items) const {
  writeFile(path_ / "inputs", packed(items));
}

std::vector<BatchItem> WorkFolder::loadItems() const {
  return unpacked<std::vector<BatchItem>>(InputFile(path_ / "inputs").bytes());
}

std::string WorkFolder::entryFor(const Outcome& outcome) {
  const std::string bytes = packed(outcome);
  return packed(bytes.size()) + bytes;
}

std::vector<Outcome> WorkFolder::loadOutcomes(size_t shards) const {
  std::map<std::string, Outcome> reached;
  for (size_t shard = 0; shard < shards; ++shard) {
    if (!fs::exists(outcomesOf(shard))) continue;
    const InputFile file(outcomesOf(shard));
    for (std::string_view rest = file.bytes(); rest.size() > sizeof(size_t);) {
      const auto length = unpacked<size_t>(rest);
      rest.remove_prefix(sizeof(length));
      if (length > rest.size()) break;  // The shard was stopped as it wrote this entry.
      const auto outcome = unpacked<Outcome>(rest.substr(0, length));
      rest.remove_prefix(length);
      reached[outcome.input] = outcome;
    }
  }
  std::vector<Outcome> outcomes;
  for (const BatchItem& item : loadItems()) {
    const Outcome unreached{
        .input = item.input,
        .status = Outcome::Status::Failed,
        .error = fmt::format("shard {} ended before it was drawn; run this again", outcomes.size() % shards),
        .damage = Damage::Run};
    outcomes.push_back(reached.try_emplace(item.input, unreached).first->second);
  }
  return outcomes;
}

}  // namespace headlight
