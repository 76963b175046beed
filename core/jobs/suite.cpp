#include "core/jobs/suite.h"

#include <fnmatch.h>

#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/image/codecs/decode.h"
#include "core/image/codecs/png.h"
#include "core/jobs/comparing.h"
#include "core/jobs/suite_file.h"

namespace headlight {
namespace {

/// Each golden carries its driver's name as PNG text, so the record moves and merges with it.
constexpr std::string_view driverKeyword = "Driver";

bool isSelected(const SuiteCase& entry, const std::vector<std::string>& filters) {
  const auto matches = [&](const std::string& glob) {
    return glob == entry.name || fnmatch(glob.c_str(), entry.name.c_str(), 0) == 0;
  };
  return filters.empty() || std::any_of(filters.begin(), filters.end(), matches);
}

class SuiteRunner {
 public:
  SuiteRunner(Engine& engine, const SuiteJob& job, const Suite& suite)
      : engine_(engine),
        files_(engine.files()),
        job_(job),
        suite_(suite),
        driver_(engine.driver().renderer + ", OpenGL " + engine.driver().version) {}

  const std::string& driver() const { return driver_; }

  Verdict run(const SuiteCase& entry, Log& suiteLog) {
    const Stopwatch watch;
    Verdict verdict{.name = entry.name, .command = commandFor(entry, entry.input)};
    Log log(job_.strict, {.detail = [&](const std::string& detail) { suiteLog.detail(detail); }});
    try {
      check(entry, draw(entry, log, verdict), verdict);
    } catch (const InputError& error) {
      verdict.status = Verdict::Status::Error;
      verdict.message = error.what();
    } catch (const DriverError& error) {
      verdict.status = Verdict::Status::Error;
      verdict.message = error.what();
    }
    verdict.warnings = log.warnings();
    verdict.seconds = watch.seconds();
    return verdict;
  }

  /// Writes the new goldens and the pictures of failures, unless any output of the job would cost a file.
  void write(const std::vector<Verdict>& verdicts) {
    std::vector<Destination> outputs;
    for (const auto& golden : newGoldens_) outputs.push_back(golden.first);
    files_.reserve(outputs);

    std::vector<std::pair<Destination, std::string_view>> pictures(newGoldens_.begin(), newGoldens_.end());
    outputs = job_.reports;
    for (const Verdict& verdict : verdicts) {
      for (const auto& [ending, png] :
           {std::pair(".actual.png", &verdict.actualPng), {".diff.png", &verdict.diffPng}}) {
        if (!job_.diffFolder || png->empty()) continue;
        outputs.push_back({*job_.diffFolder / (verdict.name + ending), "--diff"});
        pictures.emplace_back(outputs.back(), *png);
      }
    }
    // Only --update may replace a golden.
    Files withGoldens = files_;
    for (const SuiteCase& entry : suite_.cases) withGoldens.protect(goldenOf(entry));
    withGoldens.reserve(outputs);
    for (const auto& [output, png] : pictures) files_.write(output.path, png);
  }

 private:
  fs::path goldenOf(const SuiteCase& entry) const { return suite_.goldens / (entry.name + ".png"); }

  std::string commandFor(const SuiteCase& entry, const std::string& input) const {
    const auto pathWord = [](const std::string& path) {
      return shellQuoted(path.starts_with('-') ? "./" + path : path);
    };
    std::string command = "headlight render " + pathWord(input);
    for (const std::string& word : entry.args) command += " " + shellQuoted(word);
    command += " -o actual.png";
    return suite_.folder.empty() ? command
                                 : fmt::format("(cd {} && {})", pathWord(suite_.folder.string()), command);
  }

  Image draw(const SuiteCase& entry, Log& log, Verdict& verdict) {
    Assets assets(files_, log);
    const std::optional<fs::path> input = assets.find(suite_.folder, entry.input, entry.where);
    if (!input)
      throw InputError(entry.where,
                       "input {} was not found; correct the path, which is relative to this file",
                       quote(entry.input));
    if (*input != suite_.folder / entry.input)
      verdict.command = commandFor(entry, input->lexically_proximate(suite_.folder).string());
    Request still;
    try {
      still = job_.parse(*input, entry.args);
    } catch (const InputError& error) {
      throw InputError(entry.where, "{}", error.what());
    }
    if (!still.scene.stage.empty()) {
      const std::string written = still.scene.stage.string();
      still.scene.stage = assets.find(suite_.folder, written, entry.where).value_or("");
      if (still.scene.stage.empty())
        throw InputError(entry.where,
                         "scene {} was not found; correct the path, which is relative to this file",
                         quote(written));
    }
    for (Override& change : still.scene.overrides) change.value.setFlagFolder(suite_.folder);
    return drawStill(engine_, *engine_.load(still, assets), log);
  }

  void check(const SuiteCase& entry, const Image& actual, Verdict& verdict) {
    const fs::path golden = goldenOf(entry);
    // A suite outside the confinement is the user's own, and so are its goldens.
    const Confinement& confinement = files_.confinement();
    if (confinement.allows(job_.file) && !confinement.allows(golden)) {
      throw InputError({golden.string()}, "this golden is outside {}, so --confine blocks it; move it inside",
                       quote(confinement.folder().string()));
    }
    std::error_code error;
    verdict.status = Verdict::Status::Failed;
    verdict.message = fmt::format("the golden {} is missing", golden.string());
    if (fs::exists(golden, error)) {
      holdAgainst(golden, actual, entry.tolerance, verdict);
    } else if (!job_.updates) {
      verdict.message += "; make it with --update";
      if (job_.keepsFailures) verdict.actualPng = encodePng(actual);
    }
    if (job_.updates && verdict.isBad()) update(golden, actual, verdict);
  }

  void holdAgainst(const fs::path& golden, Image actual, const Tolerance& tolerance, Verdict& verdict) const {
    try {
      const InputFile file(golden);
      Image expected = decodeImage(file.bytes(), {golden.string()});
      judge(actual, expected, tolerance, job_.keepsFailures && !job_.updates, verdict);
      const std::string madeWith = pngText(file.bytes(), driverKeyword);
      if (verdict.isBad() && !madeWith.empty() && madeWith != driver_) {
        verdict.message += fmt::format("; the golden was made with another driver, {}, and this run uses {}",
                                       quote(madeWith), quote(driver_));
      }
    } catch (const InputError& error) {
      verdict.status = Verdict::Status::Error;
      verdict.message = error.what();
    }
  }

  void update(const fs::path& golden, const Image& actual, Verdict& verdict) {
    const fs::path inside = fs::weakly_canonical(fs::absolute(golden))
                                .lexically_relative(fs::weakly_canonical(fs::absolute(suite_.goldens / ".")));
    if (inside.empty() || *inside.begin() == "..") {
      throw InputError({golden.string()},
                       "a symbolic link leads this golden out of the goldens folder; remove the link");
    }
    newGoldens_.emplace_back(Destination{golden, "--update"},
                             withPngText(encodeCompactPng(actual), driverKeyword, driver_));
    verdict.status = Verdict::Status::Updated;
    verdict.message = fmt::format("wrote {}, because {}", golden.string(), verdict.message);
  }

  Engine& engine_;
  Files& files_;
  const SuiteJob& job_;
  const Suite& suite_;
  std::string driver_;
  std::vector<std::pair<Destination, std::string>> newGoldens_;
};

std::vector<std::string> unusedGoldens(const Suite& suite) {
  std::error_code error;
  if (!fs::is_directory(suite.goldens, error)) return {};
  std::set<std::string> used;
  for (const SuiteCase& entry : suite.cases) used.insert(entry.name + ".png");
  std::vector<std::string> unused;
  for (const std::string& name : imagesBelow(suite.goldens)) {
    if (name.ends_with(".png") && !used.contains(name)) unused.push_back((suite.goldens / name).string());
  }
  return unused;
}

}  // namespace

SuiteResult runSuite(Engine& engine, const SuiteJob& job, Log& log) {
  Files& files = engine.files();
  files.addInput(job.file);
  const Suite suite = readSuite(job.file);
  std::vector<const SuiteCase*> selected;
  for (const SuiteCase& entry : suite.cases) {
    files.protect(suite.folder / entry.input);
    if (isSelected(entry, job.filters)) selected.push_back(&entry);
  }
  if (selected.empty()) {
    throw InputError({"--filter"}, "{} selects no case; it must match a whole name, as {} would",
                     quote(joined(job.filters, ", ")), quote(suite.cases[0].name.substr(0, 3) + "*"));
  }
  SuiteRunner runner(engine, job, suite);
  SuiteResult result{.driver = runner.driver()};
  log.progress(0, selected.size());
  for (const SuiteCase* entry : selected) {
    result.verdicts.push_back(runner.run(*entry, log));
    for (const std::string& warning : result.verdicts.back().warnings) log.warn({}, "{}", warning);
    log.progress(result.verdicts.size(), selected.size());
  }
  runner.write(result.verdicts);
  result.unusedGoldens = unusedGoldens(suite);
  return result;
}

}  // namespace headlight
