#include "core/batch/inputs.h"

#include <array>

#include "core/base/system/input_file.h"
#include "core/base/system/references.h"
#include "core/base/text/strings.h"
#include "core/base/text/text.h"
#include "core/batch/search.h"
#include "core/formats/formats.h"
#include "core/image/animation/sequence_writer.h"

namespace headlight {
namespace {

void addList(const std::string& name, Files& files, SearchResult& found) {
  files.addInput(name);
  const InputFile list(name);
  const Text text(list.bytes(), {name});
  Log guesses;
  ReferenceFinder finder;
  for (const std::string& line : split(text.view(), '\n')) {
    std::error_code error;
    const fs::path written = fs::exists(line, error) ? line : trimmed(line);
    if (written.empty()) continue;
    std::optional<fs::path> path =
        fs::exists(splitAtArchive(written).first, error) ? written : finder.find("", line, {name}, guesses);
    if (!path) path = finder.find(fs::path(name).parent_path(), line, {name}, guesses);
    if (path || !line.starts_with('#')) searchPath(path.value_or(written), files.confinement(), found);
  }
}

/// The endings that an input's outputs keep in their names.
enum class KeptEndings { None, Models, Archives };

/// Fills in the pattern in one go, so that braces in a file's name stay as they are.
std::string filledIn(std::string_view pattern, const FoundInput& found, KeptEndings kept) {
  const fs::path folder = (kept == KeptEndings::Archives ? found.wholeBelow : found.below).parent_path();
  const std::string name =
      kept != KeptEndings::None ? found.below.filename().string() : outputStem(found.below);
  const std::string ending = found.below.filename().string().substr(nameWithoutEnding(found.below).size());
  const std::array<std::pair<std::string_view, std::string>, 4> values = {
      {{"{path}", (folder / name).string()},
       {"{name}", name},
       {"{ext}", ending.empty() ? "" : ending.substr(1)},
       {"{dir}", fs::absolute(found.path).lexically_normal().parent_path().filename().string()}}};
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

/// Lists, for each output file, the inputs that would write it.
std::map<std::string, std::vector<size_t>> claimsOf(const std::vector<FoundInput>& inputs,
                                                    const std::vector<KeptEndings>& kept,
                                                    const BatchNaming& naming) {
  std::map<std::string, std::vector<size_t>> claims;
  for (size_t i = 0; i < inputs.size(); ++i) {
    const std::string output = filledIn(naming.output, inputs[i], kept[i]);
    claims[output].push_back(i);
    for (const std::string_view ending : naming.aovEndings)
      claims[fs::path(output).replace_extension(ending)].push_back(i);
    for (const std::string& name : naming.subfolders) claims[output + name + '/'].push_back(i);
    if (!naming.cameras.empty()) claims[filledIn(naming.cameras, inputs[i], kept[i])].push_back(i);
  }
  return claims;
}

/// A longer name may clash in its turn, as that of a.obj does with a.obj.ply's, so this takes rounds.
std::vector<KeptEndings> endingsToKeep(const std::vector<FoundInput>& inputs, const BatchNaming& naming) {
  std::vector<KeptEndings> kept(inputs.size());
  for (std::vector<KeptEndings> before; before != kept;) {
    before = kept;
    for (const auto& [name, rivals] : claimsOf(inputs, before, naming)) {
      if (rivals.size() < 2) continue;
      std::set<std::string> longestNames;
      KeptEndings fewest = KeptEndings::Archives;
      for (const size_t i : rivals) {
        longestNames.insert(filledIn(naming.output, inputs[i], KeptEndings::Archives));
        fewest = std::min(fewest, before[i]);
      }
      if (longestNames.size() < 2 || fewest == KeptEndings::Archives) continue;
      for (const size_t i : rivals)
        kept[i] =
            std::max(kept[i], fewest == KeptEndings::None ? KeptEndings::Models : KeptEndings::Archives);
    }
  }
  return kept;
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

SearchResult searchOperands(const std::vector<std::string>& operands, Files& files) {
  SearchResult found;
  for (const std::string& operand : operands) {
    if (operand == standardInput)
      throw InputError(
          {operand}, "a batch takes no model from standard input; use 'render -', or @- for a list of names");
    if (operand.starts_with('@')) {
      addList(operand.substr(1), files, found);
    } else {
      searchPath(operand, files.confinement(), found);
    }
  }
  if (found.inputs.empty()) {
    throw InputError({operands[0]},
                     "there is no model there{}; 'headlight --help' lists the endings that are looked for",
                     found.passedOver.empty() ? "" : ", only " + quotedList(found.passedOver, 10));
  }
  return found;
}

}  // namespace

BatchList listBatch(const std::vector<std::string>& operands, const BatchNaming& naming, Files& files,
                    Log& log) {
  SearchResult found = searchOperands(operands, files);
  std::set<std::string> seen;
  std::erase_if(found.inputs, [&](const FoundInput& each) {
    return !seen.insert(fs::absolute(each.path).lexically_normal().string()).second;
  });
  const std::vector<KeptEndings> kept = endingsToKeep(found.inputs, naming);
  std::vector<BatchItem> items;
  for (size_t i = 0; i < kept.size(); ++i) {
    const FoundInput& each = found.inputs[i];
    files.protect(splitAtArchive(each.path).first);
    items.push_back({each.path.string(), filledIn(naming.output, each, kept[i]),
                     filledIn(naming.cameras, each, kept[i]), each.project.value_or("").string(),
                     each.refusal});
  }
  refuseSharedOutputs(items, &BatchItem::cameras);
  refuseSharedOutputs(items, &BatchItem::output);
  if (!found.passedOver.empty())
    log.note({}, "passed over {} with no model that is read: {}", counted(found.passedOver.size(), "file"),
             quotedList(found.passedOver, 10));
  return {std::move(items), std::move(found.passedOver)};
}

fs::path rootOfPattern(const std::string& pattern) {
  return fs::path(pattern.substr(0, pattern.find('{'))).parent_path();
}

}  // namespace headlight
