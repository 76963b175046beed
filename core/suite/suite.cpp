#include "core/suite/suite.h"

#include <fnmatch.h>

#include "core/base/binary/packing.h"
#include "core/base/hash.h"
#include "core/base/system/folder.h"
#include "core/base/text/strings.h"
#include "core/suite/golden_folder.h"
#include "core/suite/stray_records.h"

namespace headlight {
namespace {

bool selects(const std::string& glob, const SuiteCase& entry) {
  return glob == entry.name || glob == entry.family || fnmatch(glob.c_str(), entry.name.c_str(), 0) == 0 ||
         fnmatch(glob.c_str(), entry.family.c_str(), 0) == 0;
}

struct Selection {
  std::vector<const SuiteCase*> cases;
  std::vector<const StrayRecord*> goneModels;
};

Selection selectCases(const std::vector<SuiteCase>& cases, const std::vector<StrayRecord>& strays,
                      const SuiteJob& job, Log& log) {
  std::set<std::string> idle(job.filters.begin(), job.filters.end());
  const auto isSelected = [&](const SuiteCase& entry) {
    bool isMatched = job.filters.empty();
    for (const std::string& glob : job.filters) {
      if (!selects(glob, entry)) continue;
      isMatched = true;
      idle.erase(glob);
    }
    return isMatched;
  };
  Selection selection;
  for (const SuiteCase& entry : cases) {
    if (isSelected(entry)) selection.cases.push_back(&entry);
  }
  for (const StrayRecord& stray : strays) {
    if (stray.cause == StrayRecord::Cause::ModelIsGone && isSelected(stray.entry))
      selection.goneModels.push_back(&stray);
  }
  if (selection.cases.empty() && selection.goneModels.empty()) {
    throw InputError({"--filter"}, "{} selects no case; it must match a whole name, as {} would",
                     quote(joined(job.filters, ", ")), quote(cases[0].name.substr(0, 3) + "*"));
  }
  for (const std::string& glob : idle) log.note({"--filter"}, "{} selects no case", quote(glob));
  selection.cases = job.shard.of(std::move(selection.cases));
  // Deleted models are shared out by their names and not by turns, since one shard may have retired some
  // before the next starts.
  std::erase_if(selection.goneModels, [&](const StrayRecord* gone) {
    return hashOf(gone->entry.name) % job.shard.count != job.shard.index;
  });
  return selection;
}

std::vector<CaseOutcome> runCases(const std::vector<const SuiteCase*>& cases, const Suite& suite,
                                  const SuiteJob& job, Log& log) {
  std::vector<CaseOutcome> outcomes(cases.size());
  size_t ended = 0;
  const auto task = [&](size_t index) {
    return packed(
        CaseTask{*cases[index], suite.file, suite.goldens, job.updates, job.strict, job.keepsFailures});
  };
  log.progress(0, cases.size());
  runTasks(cases.size(), job.workers(cases.size()), task, [&](size_t index, const Reply& reply) {
    CaseOutcome& outcome = outcomes[index];
    Verdict& verdict = outcome.verdict;
    if (reply.failure) {
      verdict.status = Verdict::Status::Error;
      verdict.message = reply.failure->error;
    } else {
      outcome = unpacked<CaseOutcome>(reply.message);
    }
    if (outcome.damage == Damage::Run || outcome.damage == Damage::Format)
      throw MachineError("{}", verdict.message);
    verdict.name = cases[index]->name;
    verdict.where = cases[index]->where;
    verdict.seconds = reply.seconds;
    if (verdict.command.empty()) verdict.command = drawingCommand(*cases[index], suite.folder());
    log.progress(++ended, cases.size());
    return outcome.damage;
  });
  return outcomes;
}

/// A flag is idle only if it is so in every case of a family.
void passOnMessages(const std::vector<const SuiteCase*>& cases, const std::vector<CaseOutcome>& outcomes,
                    Log& log) {
  if (const auto count = static_cast<size_t>(std::ranges::count_if(outcomes, &CaseOutcome::lacksRecord)))
    log.note({}, "{} passed by the pictures alone; --update adds a record of the whole model",
             counted(count, "case"));
  std::vector<std::string> idle;
  for (size_t i = 0; i < cases.size(); ++i) {
    for (const std::string& detail : outcomes[i].details) log.detail(detail);
    for (const std::string& note : outcomes[i].notes) log.note({}, "{}", note);
    for (const std::string& warning : outcomes[i].verdict.warnings) log.warn({}, "{}", warning);
    if (i == 0 || cases[i]->family != cases[i - 1]->family) idle = outcomes[i].idleFlags;
    keepCommon(idle, outcomes[i].idleFlags);
    if (i + 1 < cases.size() && cases[i]->family == cases[i + 1]->family) continue;
    for (const std::string& note : idle) log.note(cases[i]->where, "{}", note);
  }
}

/// Says why the goldens may not be read; empty if they may. A suite outside the confinement is the user's
/// own, and so are its goldens.
std::string refusalOfGoldens(const Suite& suite, const Confinement& confinement) {
  const Confinement::Route route = confinement.route(suite.folder(), suite.writtenGoldens);
  if (route.isInside || !confinement.allows(suite.file)) return "";
  return located({suite.goldens.string()}, "this folder of goldens is " + confinement.whyBlocked(route));
}

/// Writes the new goldens and the pictures of failures, unless any output of the job would cost a file.
void writeOutputs(const std::vector<CaseOutcome>& outcomes, const GoldenFolder& goldens, const SuiteJob& job,
                  Files& files) {
  std::vector<Destination> outputs;
  std::vector<std::pair<fs::path, std::string_view>> contents;
  for (const CaseOutcome& outcome : outcomes) {
    for (const auto& [path, bytes] : outcome.newGoldens) {
      outputs.push_back({path, "--update"});
      contents.emplace_back(path, bytes);
    }
  }
  files.reserve(outputs);

  outputs = job.reports;
  const auto addPicture = [&](const std::string& name, const std::string& png) {
    if (!job.diffFolder || png.empty()) return;
    outputs.push_back({*job.diffFolder / name, "--diff", job.diffFolder});
    contents.emplace_back(outputs.back().path, png);
  };
  for (const CaseOutcome& outcome : outcomes) {
    addPicture(outcome.verdict.name + ".distance.png", outcome.verdict.distancePng);
    for (const Evidence& evidence : outcome.verdict.evidence) {
      const std::string stem = outcome.verdict.name + evidence.suffix.substr(0, evidence.suffix.rfind('.'));
      addPicture(stem + ".actual.png", evidence.actualPng);
      addPicture(stem + ".diff.png", evidence.diffPng);
    }
  }
  // Only --update may replace a golden.
  Files withGoldens = files;
  for (const fs::path& golden : goldens.used) withGoldens.protect(golden);
  withGoldens.reserve(outputs);
  withGoldens.clearWay();
  for (const auto& [path, bytes] : contents) files.write(path, bytes);
}

}  // namespace

SuiteResult runSuite(const SuiteJob& job, Files& files, Log& log) {
  files.addInput(job.file);
  const Suite suite = readSuite(job.file);
  std::vector<SuiteCase> cases = listCases(suite, job.vary, files.confinement());
  const std::string refusal = refusalOfGoldens(suite, files.confinement());
  for (SuiteCase& entry : cases) {
    files.protect(suite.folder() / entry.input);
    if (!refusal.empty()) entry.refusal = refusal;
  }
  std::error_code error;
  std::vector<std::string> stored = refusal.empty() && fs::is_directory(suite.goldens, error)
                                        ? filesBelow(suite.goldens, FolderLinks::Listed)
                                        : std::vector<std::string>();
  const std::vector<StrayRecord> strays = strayRecords(suite, cases, stored);
  const Selection selected = selectCases(cases, strays, job, log);
  std::vector<CaseOutcome> outcomes = runCases(selected.cases, suite, job, log);
  passOnMessages(selected.cases, outcomes, log);

  std::set<std::string> strayFiles;
  for (const StrayRecord& stray : strays) strayFiles.insert(stray.files.begin(), stray.files.end());
  std::erase_if(stored, [&](const std::string& name) { return strayFiles.contains(name); });
  GoldenFolder goldens = sortGoldens(suite, stored, cases, outcomes);
  if (!job.updates && !goldens.orphans.empty()) {
    log.note({suite.goldens.string()},
             "no case has {}; if a model or a value is gone on purpose, delete its goldens",
             quotedList(goldens.orphans, 10));
  }
  for (const CaseOutcome& outcome : outcomes) {
    for (const std::string& file : outcome.filesRead) files.protect(file);
  }
  for (const std::string& name : strayFiles) goldens.used.push_back(suite.goldens / name);
  writeOutputs(outcomes, goldens, job, files);

  std::vector<Verdict> gone =
      judgeGoneModels(selected.goneModels, suite, cases, outcomes, job.updates, files);
  SuiteResult result{.unusedGoldens = goldens.unused};
  for (CaseOutcome& outcome : outcomes) {
    if (result.driver.empty()) result.driver = outcome.driver;
    result.verdicts.push_back(std::move(outcome.verdict));
  }
  std::ranges::move(gone, std::back_inserter(result.verdicts));
  return result;
}

void serveSuite(Engine& engine, const CaseParser& parse) {
  serveTasks([&](std::string_view task) { return packed(runCase(engine, unpacked<CaseTask>(task), parse)); });
}

std::string filterFor(std::string_view name) {
  std::string glob;
  for (const char c : name) glob.append(c == '*' || c == '?' || c == '[' ? "\\" : "").push_back(c);
  return glob;
}

}  // namespace headlight
