#include "core/batch/work_folder.h"

#include "core/base/system/input_file.h"

namespace headlight {
namespace {

/// Up to any that was cut short.
std::vector<std::vector<std::string>> messagesIn(const fs::path& path) {
  const InputFile file(path);
  std::string_view rest = file.bytes();
  std::vector<std::vector<std::string>> messages;
  for (auto fields = takeFields(rest); !fields.empty(); fields = takeFields(rest)) messages.push_back(fields);
  return messages;
}

}  // namespace

void WorkFolder::saveItems(const std::vector<BatchItem>& items) const {
  std::string bytes;
  for (const BatchItem& item : items) bytes += packFields(item.toFields());
  writeFile(path_ / "inputs", bytes);
}

std::vector<BatchItem> WorkFolder::loadItems() const {
  std::vector<BatchItem> items;
  for (const auto& fields : messagesIn(path_ / "inputs")) items.push_back(BatchItem::from(fields));
  return items;
}

std::vector<Outcome> WorkFolder::loadOutcomes(size_t shards) const {
  std::map<std::string, Outcome> reached;
  for (size_t shard = 0; shard < shards; ++shard) {
    if (!fs::exists(outcomesOf(shard))) continue;
    for (const auto& fields : messagesIn(outcomesOf(shard))) {
      const Outcome outcome = outcomeFrom(fields);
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
