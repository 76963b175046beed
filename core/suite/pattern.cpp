#include "core/suite/pattern.h"

#include <fnmatch.h>

#include <set>

#include "core/base/system/folder.h"
#include "core/base/text/strings.h"
#include "core/batch/search.h"

namespace headlight {
namespace {

constexpr std::string_view wildcardCharacters = "*?[{";

/// Adds a pattern for each choice in its braces.
void expandBraces(const std::string& pattern, const Location& where, std::vector<std::string>& patterns) {
  const size_t close = pattern.find('}', pattern.find('{'));
  if (close == std::string::npos) return patterns.push_back(pattern);
  constexpr size_t most = 256;
  if (patterns.size() > most || pattern.size() > 4096)
    throw InputError(where, "the pattern is too long, or has more than {} choices; split the case", most);
  const size_t open = pattern.rfind('{', close);
  for (const std::string& choice : split(pattern.substr(open + 1, close - open - 1), ','))
    expandBraces(pattern.substr(0, open).append(trimmed(choice)).append(pattern, close + 1), where, patterns);
}

class PatternSearch {
 public:
  PatternSearch(fs::path base, const std::string& pattern, const Confinement& confinement,
                std::map<std::string, std::string>& found)
      : base_(std::move(base)),
        steps_(split(replaced(pattern, "**.", "**/*."), '/')),
        confinement_(confinement),
        found_(found) {
    std::erase_if(steps_, [](const std::string& step) { return step.empty() || step == "."; });
    if (steps_.empty() || steps_.back() == "**") steps_.emplace_back("*");
    const size_t dot = steps_.back().rfind('.');
    hasEnding_ = dot != std::string::npos && steps_.back().find('*', dot) == std::string::npos;
  }

  /// Matches the steps from `step` on, in the folder `below`.
  void enter(const fs::path& below, size_t step, bool isLinked) {
    std::error_code error;
    const fs::path folder = base_ / below / ".";
    // A folder keeps its own name, and gets one more if links lead to it.
    if (!entered_.emplace(fs::canonical(folder, error), step, isLinked).second) return;
    const bool isAnyDepth = steps_[step] == "**";
    if (isAnyDepth) enter(below, step + 1, isLinked);
    for (const fs::directory_entry& entry : listing(folder)) {
      const fs::path name = entry.path().filename();
      if (fnmatch(steps_[step].c_str(), name.c_str(), FNM_PERIOD | FNM_CASEFOLD) != 0) continue;
      const bool isLast = step + 1 == steps_.size();
      if (entry.is_symlink(error) && isBlocked(below / name, isLast)) continue;
      if (entry.is_directory(error) == isLast) continue;
      if (isLast) {
        add(below / name);
      } else if (!entry.is_symlink(error) || !leadsUpwards(entry.path())) {
        enter(below / name, isAnyDepth ? step : step + 1, isLinked || entry.is_symlink(error));
      }
    }
  }

 private:
  static bool leadsUpwards(const fs::path& link) {
    std::error_code error;
    const fs::path target = fs::canonical(link, error);
    const fs::path folder = fs::canonical(link.parent_path(), error);
    return std::mismatch(target.begin(), target.end(), folder.begin(), folder.end()).first == target.end();
  }

  static std::vector<fs::directory_entry> listing(const fs::path& folder) {
    std::error_code error;
    std::vector<fs::directory_entry> entries = listFolder(folder, error);
    if (error && fs::is_directory(folder, error))
      throw InputError({folder.string()}, "cannot list it; check its permissions");
    return entries;
  }

  /// A link that leads outside is not followed, and fails by its own name.
  bool isBlocked(const fs::path& link, bool isLast) {
    const Confinement::Route route = confinement_.route(base_, link);
    if (route.isInside) return false;
    if (isLast ? hasEnding_ || mayLeadToModels(link) : !link.has_extension())
      found_[link.string()] = confinement_.refusalOfLink(base_ / link, route);
    return true;
  }

  void add(const fs::path& name) {
    const fs::path path = (base_ / name).lexically_normal();
    const std::vector<fs::path> models = modelsAt(path);
    if (models.empty() && hasEnding_) found_.try_emplace(name.string());
    for (const fs::path& model : models)
      found_.try_emplace((model == path ? name : name / model.lexically_relative(path)).string());
  }

  fs::path base_;
  std::vector<std::string> steps_;
  bool hasEnding_ = false;
  const Confinement& confinement_;
  std::map<std::string, std::string>& found_;
  std::set<std::tuple<fs::path, size_t, bool>> entered_;
};

}  // namespace

bool hasWildcards(std::string_view text) {
  return text.find_first_of(wildcardCharacters) != std::string_view::npos;
}

PatternMatches matchPattern(const fs::path& folder, std::string_view pattern, const Confinement& confinement,
                            const Location& where) {
  const std::string text = replaced(pattern, "\\", "/");
  const size_t start =
      text.rfind('/', text.find_first_of(wildcardCharacters)) + 1;  // 0 if there is no slash.
  const fs::path base = text.substr(0, start);
  std::vector<std::string> patterns;
  expandBraces(text.substr(start), where, patterns);
  if (const Confinement::Route route = confinement.route(folder, base); !route.isInside)
    throw InputError({(folder / base).string()}, "this folder is {}", confinement.whyBlocked(route));
  const Confinement search = confinement.orElse({folder, folder / base});
  PatternMatches matches{base};
  for (const std::string& each : patterns)
    PatternSearch(folder / base, each, search, matches.names).enter("", 0, false);
  return matches;
}

}  // namespace headlight
