#include "core/suite/stray_records.h"

#include "core/base/text/strings.h"
#include "core/base/text/text.h"
#include "core/suite/golden_folder.h"
#include "core/suite/record_check.h"

namespace headlight {
namespace {

/// Reads a record's head. It gives nothing for a link, or for a record that is too damaged to say whose it
/// is.
std::optional<RecordHead> headOfStray(const fs::path& path) {
  std::error_code error;
  if (!fs::is_regular_file(fs::symlink_status(path, error))) return std::nullopt;
  try {
    return decodeRecordHead(InputFile(path).bytes(), {});
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// The name of the case that a golden belongs to, if that case has a record.
std::optional<std::string> caseOfGolden(const std::string& golden, const std::set<std::string>& recorded) {
  const std::vector<std::string> stems = stemsOfGolden(golden);
  for (const std::string& stem : stems) {
    if (recorded.contains(stem)) return stem;
  }
  // A sequence's frames lie in a folder with its name. So do the cases of a `vary`, whose names have an
  // equals sign.
  const std::string folder = fs::path(golden).parent_path().string();
  const bool isFrame =
      !stems.empty() && recorded.contains(folder) && golden.find('=', folder.size()) == std::string::npos;
  return isFrame ? std::optional(folder) : std::nullopt;
}

/// The models in an archive or behind a link that cannot be read are not gone, though no pattern matches them
/// now.
bool isOnlyOutOfReach(const SuiteCase& gone, const std::vector<SuiteCase>& cases,
                      const std::vector<CaseOutcome>& outcomes) {
  return std::ranges::any_of(cases, [&](const SuiteCase& holder) {
    const auto wasDrawn = [&](const CaseOutcome& outcome) {
      return outcome.verdict.name == holder.name && !outcome.goldens.empty();
    };
    return gone.input.starts_with(holder.input + '/') && std::ranges::none_of(outcomes, wasDrawn);
  });
}

Verdict verdictOnGone(const StrayRecord& gone, bool retires) {
  const std::string cause =
      fmt::format("the model {} is gone, or no longer matches the pattern", quote(gone.entry.input));
  return {.name = gone.entry.name,
          .status = retires ? Verdict::Status::Updated : Verdict::Status::Failed,
          .message = retires ? "deleted its goldens, because " + cause
                             : cause + "; restore it, or retire its goldens with --update",
          .where = gone.entry.where};
}

/// Deletes a golden, and the folders that it leaves empty.
void retireGolden(const fs::path& goldens, const fs::path& name) {
  removeFile(goldens / name);
  std::error_code notEmpty;
  fs::path folder = name.parent_path();
  while (!folder.empty() && fs::remove(goldens / folder, notEmpty)) folder = folder.parent_path();
}

}  // namespace

std::vector<StrayRecord> strayRecords(const Suite& suite, const std::vector<SuiteCase>& cases,
                                      const std::vector<std::string>& goldens) {
  std::set<std::string> names;
  std::map<std::string, const SuiteCase*> patterns;
  std::set<std::pair<std::string, std::string>> matches;
  for (const SuiteCase& entry : cases) {
    names.insert(entry.name);
    if (!entry.isMatch) continue;
    patterns.emplace(printable(entry.family), &entry);
    matches.emplace(printable(entry.family), printable(entry.input));
  }
  std::set<std::string> recorded;
  std::map<std::string, StrayRecord> strays;
  for (const std::string& file : goldens) {
    if (!file.ends_with(recordEnding)) continue;
    const std::string name = file.substr(0, file.size() - recordEnding.size());
    recorded.insert(name);
    const std::optional<RecordHead> head =
        names.contains(name) ? std::nullopt : headOfStray(suite.goldens / file);
    if (!head) continue;
    if (isOfAnotherSuite(*head, suite.file, suite.goldens)) {
      strays[name].cause = StrayRecord::Cause::AnotherSuite;
    } else if (patterns.contains(head->family) && !matches.contains({head->family, head->input})) {
      const SuiteCase& sibling = *patterns.at(head->family);
      if (name.starts_with(sibling.family + '/'))
        strays[name].entry = {sibling.where, name, sibling.family, head->input};
    }
  }
  for (size_t i = 0; i < goldens.size() && !strays.empty(); ++i) {
    const std::optional<std::string> name = caseOfGolden(goldens[i], recorded);
    if (name && strays.contains(*name)) strays[*name].files.push_back(goldens[i]);
  }
  std::vector<StrayRecord> list;
  list.reserve(strays.size());
  for (auto& [name, stray] : strays) list.push_back(std::move(stray));
  return list;
}

std::vector<Verdict> judgeGoneModels(const std::vector<const StrayRecord*>& goneModels, const Suite& suite,
                                     const std::vector<SuiteCase>& cases,
                                     const std::vector<CaseOutcome>& outcomes, bool retires, Files& files) {
  std::vector<Verdict> verdicts;
  for (const StrayRecord* gone : goneModels) {
    if (isOnlyOutOfReach(gone->entry, cases, outcomes)) continue;
    verdicts.push_back(verdictOnGone(*gone, retires));
    for (const std::string& name : gone->files) {
      const auto hasGolden = [&](const CaseOutcome& outcome) {
        return std::ranges::count(outcome.goldens, name) > 0;
      };
      if (retires && !files.isInput(suite.goldens / name) && std::ranges::none_of(outcomes, hasGolden))
        retireGolden(suite.goldens, name);
    }
  }
  return verdicts;
}

}  // namespace headlight
