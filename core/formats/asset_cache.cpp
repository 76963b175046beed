#include "core/formats/asset_cache.h"

#include <sys/stat.h>

#include "core/base/limits.h"

namespace headlight {
namespace {

/// What changes when the file does. It is empty where a change could go unseen: for a stream, and for a file
/// that was written within the last tick of its file system's clock.
std::string versionOfFile(const std::optional<fs::path>& path) {
  using namespace std::chrono;
  if (!path || path->empty()) return "none";
  struct stat status {};
  if (stat(path->c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return "";
  const nanoseconds changed = seconds(status.st_ctim.tv_sec) + nanoseconds(status.st_ctim.tv_nsec);
  const milliseconds tick(status.st_ctim.tv_nsec == 0 ? 2000 : 20);
  if (abs(system_clock::now().time_since_epoch() - changed) < tick) return "";
  return fmt::format("{} {} {} {} {}.{} {}", status.st_dev, status.st_ino, status.st_size, changed.count(),
                     status.st_mtim.tv_sec, status.st_mtim.tv_nsec, path->string());
}

bool isUnchanged(const std::string& version, const std::optional<fs::path>& path) {
  return !version.empty() && version == versionOfFile(path);
}

bool findsTheSame(const Files::Lookup& lookup, const std::string& version, Files& files) {
  Log saidBefore;
  try {
    return isUnchanged(version, files.find(lookup.folder, lookup.written, {}, saidBefore, lookup.namedBy));
  } catch (const InputError&) {
    return false;  // Loading it again reports the error, with its place.
  }
}

/// Stops listening when a load ends, in whatever way.
struct Listening {
  Files& files;
  Log& log;

  ~Listening() {
    files.onFind = nullptr;
    log.onMessage = nullptr;
  }
};

}  // namespace

std::shared_ptr<const void> AssetCache::get(const std::string& key, const fs::path& file, Files& files,
                                            Log& log, const std::function<Asset()>& load) {
  if (files.onFind) return load().value;  // It is kept within the asset that is loading.
  const auto kept = std::ranges::find_if(entries_, [&](const Entry& entry) { return entry.key == key; });
  if (kept != entries_.end()) {
    const auto holds = [&](const auto& lookup) { return findsTheSame(lookup.first, lookup.second, files); };
    if (isUnchanged(kept->version, file) && std::ranges::all_of(kept->lookups, holds)) {
      entries_.splice(entries_.begin(), entries_, kept);
      kept->isInUse = true;
      for (const Log::Message& message : kept->messages) log.add(message);
      return kept->asset.value;
    }
    entries_.erase(kept);
  }

  Entry entry{.key = key, .version = versionOfFile(file)};
  std::set<std::string> said;
  const Listening listening{files, log};
  files.onFind = [&](const Files::Lookup& lookup, const std::optional<fs::path>& found) {
    entry.lookups.emplace_back(lookup, versionOfFile(found));
  };
  log.onMessage = [&](const Log::Message& message) {
    if (said.insert(message.text).second) entry.messages.push_back(message);
  };
  entry.asset = load();
  return entries_.emplace_front(std::move(entry)).asset.value;
}

void AssetCache::trim() {
  size_t count = 0;
  size_t bytes = 0;
  entries_.remove_if([&](Entry& entry) {
    bytes += entry.asset.bytes();
    const bool fits = ++count <= limits::keptAssets && bytes <= limits::keptBytes;
    return !std::exchange(entry.isInUse, false) && !fits;
  });
}

}  // namespace headlight
