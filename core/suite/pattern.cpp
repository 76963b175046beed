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

  void run() {
    std::error_code error;
    const fs::path folder = base_ / ".";
    if (fs::is_directory(folder, error) && enter({folder}, {0}, false))
      walkFolder(folder, {[&](const FolderEntry& entry) { return visit(entry); }});
  }

 private:
  /// How far the pattern has been matched on the way to a folder.
  struct Progress {
    /// The steps that the folder's entries may match.
    std::vector<size_t> steps;
    bool isLinked = false;
  };

  /// Notes the steps that are left for a folder, and says whether there are any.
  bool enter(const FolderEntry& folder, const std::vector<size_t>& steps, bool isLinked) {
    const fs::path real = resolvedPath(folder.path);
    Progress& progress = progress_[folder.below] = {.isLinked = isLinked};
    for (size_t step : steps) {
      // A folder keeps its own name, and gets one more if links lead to it.
      for (; entered_.emplace(real, step, isLinked).second; ++step) {
        progress.steps.push_back(step);
        if (steps_[step] != "**") break;  // That step may also stand for no folder at all.
      }
    }
    return !progress.steps.empty();
  }

  bool visit(const FolderEntry& entry) {
    const Progress& progress = progress_.at(entry.below.parent_path());
    std::vector<size_t> next;
    for (const size_t step : progress.steps) {
      if (fnmatch(steps_[step].c_str(), entry.below.filename().c_str(), FNM_PERIOD | FNM_CASEFOLD) != 0)
        continue;
      const bool isLast = step + 1 == steps_.size();
      if ((entry.isLink && isBlocked(entry.below, isLast)) || entry.isFolder == isLast) continue;
      if (isLast) {
        add(entry.below);
      } else {
        next.push_back(steps_[step] == "**" ? step : step + 1);
      }
    }
    if (next.empty() || (entry.isLink && leadsUpwards(entry.path))) return false;
    return enter(entry, next, progress.isLinked || entry.isLink);
  }

  static bool leadsUpwards(const fs::path& link) {
    std::error_code error;
    const fs::path target = fs::canonical(link, error);
    const fs::path folder = fs::canonical(link.parent_path(), error);
    return std::mismatch(target.begin(), target.end(), folder.begin(), folder.end()).first == target.end();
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
  std::map<fs::path, Progress> progress_;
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
  for (const std::string& each : patterns) PatternSearch(folder / base, each, search, matches.names).run();
  return matches;
}

}  // namespace headlight
