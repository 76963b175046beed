#include "core/batch/inputs.h"

#include <array>

#include "core/base/system/descriptor.h"
#include "core/base/system/input_file.h"
#include "core/base/system/references.h"
#include "core/base/text/strings.h"
#include "core/base/text/text.h"
#include "core/formats/formats.h"
#include "core/image/animation/sequence_writer.h"

namespace headlight {
namespace {

/// An input, and its path below the folder that it was found in.
using Found = std::pair<fs::path, fs::path>;

/// Follows links to folders, but enters no folder twice, and none that a link puts outside the confinement.
void searchFolder(const fs::path& folder, const fs::path& below, const Confinement& confinement,
                  std::set<fs::path>& entered, std::vector<Found>& found) {
  std::error_code error;
  if (!entered.insert(fs::canonical(folder, error)).second) return;
  if (confinement.isLedOut(folder)) {
    found.emplace_back(folder, below.empty() ? folder.filename() : below);  // It then fails by its own name.
    return;
  }
  std::vector<fs::directory_entry> entries;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error))
    entries.push_back(*entry);
  if (error) found.emplace_back(folder, below);  // It then fails like any input that cannot be read.
  // Real folders go first, so that a file gets its own path and not a link's.
  std::sort(entries.begin(), entries.end());
  std::stable_partition(entries.begin(), entries.end(),
                        [&](const fs::directory_entry& entry) { return !entry.is_symlink(error); });
  for (const fs::directory_entry& entry : entries) {
    const fs::path name = entry.path().filename();
    if (entry.is_directory(error)) {
      searchFolder(entry.path(), below / name, confinement, entered, found);
    } else if (findFormat(name) != nullptr && !name.string().starts_with("._")) {
      found.emplace_back(entry.path(), below / name);
    }
  }
}

void addPath(const fs::path& path, const Confinement& confinement, std::vector<Found>& found) {
  std::error_code error;
  std::set<fs::path> entered;
  if (fs::is_directory(path, error)) return searchFolder(path, "", confinement, entered, found);
  found.emplace_back(path, path.filename());
}

void addList(const std::string& name, Files& files, std::vector<Found>& found) {
  files.addInput(name == "-" ? "/dev/stdin" : name);
  std::string bytes = name == "-" ? "" : std::string(InputFile(name).bytes());
  while (name == "-" && readSome(STDIN_FILENO, bytes)) {
  }
  const Text text(bytes, {name});
  Log guesses;
  ReferenceFinder finder;
  for (const std::string& line : split(text.view(), '\n')) {
    std::error_code error;
    const fs::path written = fs::exists(line, error) ? line : trimmed(line);
    if (written.empty()) continue;
    std::optional<fs::path> path =
        fs::exists(written, error) ? written : finder.find("", line, {name}, guesses);
    if (!path) path = finder.find(fs::path(name).parent_path(), line, {name}, guesses);
    if (path || !line.starts_with('#')) addPath(path.value_or(written), files.confinement(), found);
  }
}

/// One pass, so that braces in a file's name stay as they are.
std::string filledIn(std::string_view pattern, const Found& found) {
  const std::string name = outputStem(found.second);
  const std::string ending = found.second.filename().string().substr(nameWithoutEnding(found.second).size());
  const std::array<std::pair<std::string_view, std::string>, 4> values = {
      {{"{path}", (found.second.parent_path() / name).string()},
       {"{name}", name},
       {"{ext}", ending.empty() ? "" : ending.substr(1)},
       {"{dir}", fs::absolute(found.first).lexically_normal().parent_path().filename().string()}}};
  const bool isSequence = pattern.ends_with('/') || pattern.find("{frame}") != std::string_view::npos;
  const bool isAbsolute = pattern.starts_with('/');
  std::string result;
  while (!pattern.empty()) {
    const auto* value = std::find_if(values.begin(), values.end(),
                                     [&](const auto& v) { return pattern.starts_with(v.first); });
    const bool isPlain = value == values.end();
    result += isPlain      ? std::string(1, pattern[0])
              : isSequence ? withLiteralFrame(value->second)
                           : value->second;
    pattern.remove_prefix(isPlain ? 1 : value->first.size());
  }
  // An empty {ext} or {dir} at the start must not lead to the root folder.
  return isAbsolute ? result : fs::path(result).relative_path().string();
}

void refuseSharedOutputs(std::vector<BatchItem>& items, std::string BatchItem::*output) {
  std::sort(items.begin(), items.end(), [&](const BatchItem& a, const BatchItem& b) {
    return std::tie(a.*output, a.input) < std::tie(b.*output, b.input);
  });
  const auto first =
      std::adjacent_find(items.begin(), items.end(),
                         [&](const BatchItem& a, const BatchItem& b) { return a.*output == b.*output; });
  if (first == items.end() || ((*first).*output).empty()) return;
  throw InputError({},
                   "{} and {} would both be written to {}; tell them apart with {{path}}, {{ext}} or "
                   "{{dir}}, as in 'renders/{{path}}.{{ext}}.png'",
                   quote(first->input), quote(std::next(first)->input), quote((*first).*output));
}

}  // namespace

std::vector<BatchItem> listBatch(const std::vector<std::string>& operands, const std::string& outputPattern,
                                 const std::string& camerasPattern, Files& files) {
  std::vector<Found> found;
  for (const std::string& operand : operands) {
    if (operand.starts_with('@')) {
      addList(operand.substr(1), files, found);
    } else {
      addPath(operand, files.confinement(), found);
    }
  }
  if (found.empty())
    throw InputError({operands[0]},
                     "there is no model there; 'headlight --help' lists the endings that are looked for");
  std::vector<BatchItem> items;
  std::set<std::string> seen;
  for (const Found& each : found) {
    if (seen.insert(fs::absolute(each.first).lexically_normal().string()).second) {
      files.protect(each.first);
      items.push_back({each.first.string(), filledIn(outputPattern, each), filledIn(camerasPattern, each)});
    }
  }
  refuseSharedOutputs(items, &BatchItem::cameras);
  refuseSharedOutputs(items, &BatchItem::output);
  return items;
}

fs::path rootOfPattern(const std::string& pattern) {
  return fs::path(pattern.substr(0, pattern.find('{'))).parent_path();
}

}  // namespace headlight
