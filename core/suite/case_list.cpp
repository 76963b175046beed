#include "core/suite/case_list.h"

#include "core/base/hash.h"
#include "core/base/limits.h"
#include "core/base/text/strings.h"
#include "core/formats/unpacker.h"
#include "core/suite/model_record.h"
#include "core/suite/pattern.h"

namespace headlight {
namespace {

/// Text as one step of a name that every system can check out.
std::string nameStep(std::string_view text) {
  std::string step;
  for (const char c : text) {
    const bool isOdd =
        (c >= 0 && c < ' ') || std::string_view("\\/:*?\"<>|").find(c) != std::string_view::npos;
    step += isOdd ? fmt::format("%{:02X}", static_cast<int>(c)) : std::string(1, c);
  }
  constexpr size_t longest = 220;
  if (step.size() <= longest) return step;
  size_t end = longest - 17;
  while (end > 0 && (step[end] & 0xC0) == 0x80) --end;  // Cut between two characters of UTF-8.
  return fmt::format("{}~{:016x}", step.substr(0, end), hashOf(text));
}

/// A file whose name merely has such signs is no pattern.
bool isPattern(const fs::path& folder, const std::string& input, const Confinement& confinement) {
  if (!hasWildcards(input)) return false;
  if (!confinement.allows(folder, input)) return true;
  Log guesses;
  std::error_code error;
  return !fs::is_regular_file(splitAtArchive(folder / input).first, error) &&
         !ReferenceFinder().findWithin(confinement, folder, input, {}, guesses).path;
}

std::vector<SuiteCase> withEachInput(const SuiteCase& entry, const Suite& suite,
                                     const Confinement& confinement) {
  if (!isPattern(suite.folder(), entry.input, confinement)) return {entry};
  const PatternMatches matches = matchPattern(suite.folder(), entry.input, confinement, entry.where);
  std::vector<SuiteCase> cases;
  for (const auto& [name, refusal] : matches.names) {
    std::error_code error;
    if (name.ends_with(recordEnding)) continue;
    if (refusal.empty() && fs::equivalent(suite.folder() / matches.base / name, suite.file, error)) continue;
    SuiteCase& one = cases.emplace_back(entry);
    one.refusal = refusal;
    one.isMatch = true;
    one.input = (matches.base / name).string();
    for (const std::string& step : split(name, '/')) one.name += '/' + nameStep(step);
  }
  if (cases.empty()) cases.emplace_back(entry).isUnmatched = true;
  return cases;
}

/// Gives the case mix number `index` of the `vary` values. The last key changes fastest.
SuiteCase varied(SuiteCase one, const std::vector<Variation>& variations, size_t mixes, size_t index,
                 const Varier& vary) {
  std::vector<std::string> settings;
  for (const auto& [key, values] : variations) {
    mixes /= values.size();
    const std::string& value = values[index / mixes % values.size()];
    try {
      vary(one.args, key, value);
    } catch (const InputError& error) {
      throw InputError(one.where, "{}", error.what());
    }
    settings.push_back(fmt::format("{}={}", key, value));
  }
  if (!settings.empty()) one.name += '/' + nameStep(joined(settings, ","));
  return one;
}

}  // namespace

std::vector<SuiteCase> listCases(const Suite& suite, const Varier& vary, const Confinement& confinement) {
  std::vector<SuiteCase> cases;
  for (const SuiteEntry& entry : suite.entries) {
    const std::vector<SuiteCase> inputs = withEachInput(entry, suite, confinement);
    if (inputs[0].isUnmatched) {
      cases.push_back(inputs[0]);
      continue;
    }
    size_t mixes = 1;
    for (const Variation& variation : entry.variations)
      mixes = std::min(mixes * variation.values.size(), limits::cases + 1);
    if (cases.size() + mixes * inputs.size() > limits::cases)
      throw InputError(entry.where,
                       "this makes more cases than the limit of {}; split the suite, or vary less",
                       limits::cases);
    for (const SuiteCase& one : inputs) {
      for (size_t i = 0; i < mixes; ++i) cases.push_back(varied(one, entry.variations, mixes, i, vary));
    }
  }
  // Names that differ only in case would share a file on macOS and Windows.
  std::set<std::string> names;
  for (const SuiteCase& one : cases) {
    if (!names.insert(lowered(one.name)).second)
      throw InputError(one.where,
                       "two cases are named {}, in one letter case or another; give each file, value and "
                       "case its own name",
                       quote(one.name));
  }
  return cases;
}

}  // namespace headlight
