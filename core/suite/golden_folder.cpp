#include "core/suite/golden_folder.h"

#include "core/base/text/strings.h"
#include "core/suite/model_record.h"

namespace headlight {
namespace {

bool liesBelowAny(const std::string& name, const std::set<std::string>& folders) {
  for (size_t slash = name.find('/'); slash != std::string::npos; slash = name.find('/', slash + 1)) {
    if (folders.contains(name.substr(0, slash))) return true;
  }
  return false;
}

}  // namespace

std::vector<std::string> stemsOfGolden(const std::string& name) {
  std::vector<std::string_view> endings = {".png", ".part.json", recordEnding};
  for (const Aov& aov : aovTable) endings.push_back(aov.ending);
  std::vector<std::string> stems;
  for (const std::string_view ending : endings) {
    if (name.ends_with(ending)) stems.push_back(name.substr(0, name.size() - ending.size()));
  }
  return stems;
}

GoldenFolder sortGoldens(const Suite& suite, const std::vector<std::string>& files,
                         const std::vector<SuiteCase>& cases, const std::vector<CaseOutcome>& outcomes) {
  std::set<std::string> drawn;
  std::map<std::string, const Verdict*> owners;
  for (const CaseOutcome& outcome : outcomes) {
    for (const std::string& name : outcome.goldens) {
      drawn.insert(outcome.verdict.name);
      const auto [entry, isNew] = owners.emplace(name, &outcome.verdict);
      if (isNew) continue;
      throw InputError(outcome.verdict.where, "this case and {} both have the golden {}; rename one",
                       quote(entry->second->name), quote(name));
    }
  }
  std::set<std::string> stills;
  std::set<std::string> sequences;
  std::set<std::string> families;
  for (const SuiteCase& entry : cases) {
    if (!drawn.contains(entry.name)) (entry.mode == Mode::Render ? stills : sequences).insert(entry.name);
    if (entry.name != entry.family) families.insert(entry.family);
  }

  GoldenFolder folder;
  for (const std::string& name : files) {
    const std::vector<std::string> stems = stemsOfGolden(name);
    if (stems.empty()) continue;
    const auto isStill = [&](const std::string& stem) {
      return stills.contains(stem) || (name.ends_with(recordEnding) && sequences.contains(stem));
    };
    if (owners.contains(name) || std::any_of(stems.begin(), stems.end(), isStill) ||
        liesBelowAny(name, sequences)) {
      folder.used.push_back(suite.goldens / name);
      continue;
    }
    folder.unused.push_back((suite.goldens / name).string());
    if (liesBelowAny(name, families)) folder.orphans.push_back(name);
  }
  return folder;
}

}  // namespace headlight
