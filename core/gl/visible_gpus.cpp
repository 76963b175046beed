#include "core/gl/visible_gpus.h"

#include <map>

#include "core/base/text/strings.h"

namespace headlight::gl {

std::vector<size_t> visibleGpus(std::span<const CudaIdentity> gpus, std::string_view variable) {
  std::vector<std::string> entries;
  for (const std::string& entry : splitList(lowered(variable))) {
    if (!entry.starts_with("gpu-") && parseInteger(entry).value_or(-1) < 0) break;
    entries.push_back(entry);
  }
  std::map<long long, size_t> byOrdinal;
  for (size_t i = 0; i < gpus.size(); ++i) {
    if (gpus[i].ordinal) byOrdinal.emplace(*gpus[i].ordinal, i);
  }
  std::vector<size_t> visible;
  for (const std::string& entry : entries) {
    const auto hasUuid = [&](const CudaIdentity& gpu) {
      return entry.starts_with("gpu-") && gpu.uuid.starts_with(replaced(entry.substr(4), "-", ""));
    };
    const auto numbered = byOrdinal.find(parseInteger(entry).value_or(-1));
    const size_t index =
        numbered != byOrdinal.end()
            ? numbered->second
            : static_cast<size_t>(std::find_if(gpus.begin(), gpus.end(), hasUuid) - gpus.begin());
    if (index == gpus.size() || std::count(visible.begin(), visible.end(), index) > 0) break;
    visible.push_back(index);
  }
  // A driver may have applied the variable already: then just the visible GPUs have ordinals, from 0.
  const bool isRenumbered = !entries.empty() && byOrdinal.size() == entries.size() &&
                            byOrdinal.rbegin()->first + 1 == std::ssize(entries);
  if (visible.size() == entries.size() || !isRenumbered) return visible;
  visible.clear();
  for (const auto& entry : byOrdinal) visible.push_back(entry.second);
  return visible;
}

}  // namespace headlight::gl
