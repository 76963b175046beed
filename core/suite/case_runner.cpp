#include "core/suite/case_runner.h"

#include "core/base/text/strings.h"
#include "core/scene/advice/blank_picture.h"
#include "core/scene/advice/idle_flags.h"
#include "core/scene/parts.h"
#include "core/suite/golden_check.h"
#include "core/suite/record_check.h"

namespace headlight {
namespace {

class CaseRunner {
 public:
  CaseRunner(Engine& engine, const CaseTask& task, Log& log, CaseOutcome& outcome)
      : engine_(engine),
        task_(task),
        entry_(task.entry),
        folder_(task.suiteFile.parent_path()),
        log_(log),
        assets_(engine.assets(log)),
        outcome_(outcome) {}

  void run(const CaseParser& parse) {
    const Request request = findFiles(parse);
    const std::unique_ptr<ShotList> shots = engine_.load(request, assets_);
    outcome_.idleFlags = engine_.idleFlags(request, *shots);
    const std::vector<const Aov*>& aovs = request.dataSet.aovs;
    const auto holdsFloats = [](const Aov* aov) { return aov->ending.ends_with(".npy"); };
    if (entry_.tolerance.floats.value_or(entry_.tolerance.levels) != entry_.tolerance.levels &&
        std::none_of(aovs.begin(), aovs.end(), holdsFloats))
      outcome_.idleFlags.push_back(idleFlagNote("a tolerance with a point", "no pass holds floats"));

    RecordCheck record(task_, request, *shots, assets_);
    GoldenCheck check(task_, toleranceWithMasks(), engine_.files().confinement(), outcome_);
    size_t blankCount = 0;
    for (size_t i = 0; i < shots->size(); ++i) {
      const Take take = shots->take(i);
      const Frame& frame = take.frame;
      const std::string stem = stemOf(*shots, i);
      Film film = engine_.draw(take, {.aovs = aovs}, log_);
      const Image& picture = film.picture();
      if (isBlank(picture, frame.settings)) ++blankCount;
      check.checkPicture(stem + ".png", picture,
                         i == 0 ? std::optional(sweptBounds(shots->scene())) : std::nullopt,
                         record.testimony());
      if (i == 0) outcome_.verdict.distancePng = record.distancePng(picture, frame.camera);
      for (const AovImage& image : film.aovs()) {
        check.checkAov(stem + std::string(image.aov->ending), image.encode());
        if (image.aov->type == PixelType::PartId)
          check.checkText(stem + ".part.json", partNamesJson(shots->scene()));
      }
    }
    reportBlankFrames(*shots, blankCount, shots->size(), log_);
    const std::string loss = entry_.isLenient ? "" : lossMessage();
    if (task_.updates && !loss.empty()) throw InputError(entry_.where, "{}", loss);
    check.finish();
    record.finish(outcome_);
    Verdict& verdict = outcome_.verdict;
    if (!loss.empty()) {
      verdict.message = verdict.isBad() ? loss + "; " + verdict.message : loss;
      verdict.status = std::min(verdict.status, Verdict::Status::Failed);
    }
    if (verdict.isBad() && readsBeyondModel()) verdict.command = drawingCommand(found_, folder_, true);
  }

 private:
  std::string lossMessage() const {
    const std::vector<std::string> losses = log_.losses();
    if (losses.empty()) return "";
    return fmt::format("the picture is incomplete ({}); mend that, or give the case 'lenient: true'",
                       losses[0]);
  }

  /// Whether a model read a file that only the suite's folder opened to it.
  bool readsBeyondModel() const {
    return std::ranges::any_of(engine_.files().dependencies(), [&](const Dependency& each) {
      return each.place && each.place->project == folder_ && each.stamp != "missing" &&
             !Confinement(ModelPlace{each.place->model}).allows(each.folder, each.written) &&
             Confinement(*each.place).allows(each.folder, each.written);
    });
  }

  /// What a frame's goldens have between the case's name and their endings.
  std::string stemOf(const ShotList& shots, size_t index) const {
    if (entry_.mode == Mode::Render) return "";
    return shots.shot(index).camera ? '/' + shots.shot(index).camera->name : fmt::format("/{:04}", index);
  }

  fs::path find(std::string_view role, const std::string& written) {
    return found(role, written, assets_.find(folder_, written, entry_.where));
  }

  fs::path found(std::string_view role, const std::string& written,
                 const std::optional<fs::path>& path) const {
    if (path) return *path;
    throw InputError(entry_.where, "{} {} was not found; correct the path, which is relative to this file",
                     role, quote(written));
  }

  fs::path findInput() {
    if (!entry_.refusal.empty()) throw InputError(entry_.refusal);
    if (entry_.isUnmatched) {
      throw InputError(entry_.where,
                       "the pattern {} matches no model; correct it: it is relative to this file, and only "
                       "** goes into folders",
                       quote(entry_.input));
    }
    std::error_code error;
    if (engine_.files().confinement().allows(folder_, entry_.input) &&
        fs::is_directory(folder_ / entry_.input, error)) {
      throw InputError(entry_.where, "input {} is a folder; for the models in it, write {}",
                       quote(entry_.input), quote((fs::path(entry_.input) / "**/*").string()));
    }
    fs::path input = found("input", entry_.input, assets_.findModel(folder_, entry_.input, entry_.where));
    if (input != folder_ / entry_.input) {
      found_.input = input.lexically_proximate(folder_).string();
      outcome_.verdict.command = drawingCommand(found_, folder_);
    }
    return input;
  }

  Request findFiles(const CaseParser& parse) {
    const fs::path input = findInput();
    Request request;
    try {
      request = parse(entry_.mode, input, entry_.args);
    } catch (const InputError& error) {
      throw InputError(entry_.where, "{}", error.what());
    }
    if (!request.scene.stage.empty()) request.scene.stage = find("scene", request.scene.stage.string());
    for (Override& change : request.scene.overrides) change.value.setFlagFolder(folder_);
    request.scene.project = folder_;
    if (request.fromCameras) {
      const Confinement& confinement = engine_.files().confinement();
      if (const Confinement::Route route = confinement.route(folder_, *request.fromCameras); !route.isInside)
        throw InputError(entry_.where, "the cameras in {} are {}", quote(request.fromCameras->string()),
                         confinement.whyBlocked(route));
      request.fromCameras = folder_ / *request.fromCameras;
    }
    return request;
  }

  Tolerance toleranceWithMasks() {
    Tolerance tolerance = entry_.tolerance;
    for (IgnoredRegion& region : tolerance.ignored) {
      if (!region.rectangle()) region.mask = find("mask", region.text);
    }
    return tolerance;
  }

  Engine& engine_;
  const CaseTask& task_;
  const SuiteCase& entry_;
  /// The case, with its input spelled as the file was found.
  SuiteCase found_ = entry_;
  fs::path folder_;
  Log& log_;
  Assets assets_;
  CaseOutcome& outcome_;
};

}  // namespace

CaseOutcome runCase(Engine& engine, const CaseTask& task, const CaseParser& parse) {
  CaseOutcome outcome;
  Log log(task.strict, {.detail = [&](const std::string& detail) { outcome.details.push_back(detail); }});
  engine.endJob();
  const std::optional<Failure> failure = failureOf([&] {
    outcome.driver = engine.driver().renderer + ", OpenGL " + engine.driver().version;
    CaseRunner(engine, task, log, outcome).run(parse);
  });
  if (failure) {
    outcome.verdict.status = Verdict::Status::Error;
    outcome.verdict.message = failure->error;
    outcome.damage = failure->damage;
    outcome.goldens.clear();
    outcome.newGoldens.clear();
  }
  outcome.verdict.warnings = log.warnings();
  outcome.notes = log.notes();
  outcome.filesRead = engine.files().inputs();
  return outcome;
}

std::string drawingCommand(const SuiteCase& entry, const fs::path& suiteFolder, bool opensFolder) {
  std::string command = fmt::format("headlight {} {}", nameOf(entry.mode), shellPath(entry.input));
  for (const std::string& word : entry.args) command += " " + shellQuoted(word);
  if (opensFolder) command += " --confine .";
  command += entry.mode == Mode::Render ? " -o actual.png" : " -o actual/";
  return suiteFolder.empty() ? command
                             : fmt::format("(cd {} && {})", shellPath(suiteFolder.string()), command);
}

}  // namespace headlight
