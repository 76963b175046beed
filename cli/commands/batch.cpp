
#include "core/batch/batch.h"

#include "cli/commands/batch_report.h"
#include "cli/commands/drawing.h"
#include "cli/picture_flags.h"
#include "cli/workers.h"
#include "core/base/text/strings.h"
#include "core/base/text/suggestion.h"
#include "core/batch/work_folder.h"
#include "core/data_set/layout.h"
#include "core/image/animation/sequence_writer.h"
#include "core/jobs/sequence.h"

namespace headlight::cli {
namespace {

/// These flags do not change what is drawn, so they do not count for --resume.
const std::set<std::string> runFlags = {
    "--output",     "--cameras",   "--jobs",    "--resume",          "--shard",         "--timeout",
    "--index",      "--report",    "--json",    "--quiet",           "--verbose",       "--device",
    "--rasterizer", "--overwrite", "--lenient", "--internal-worker", "--internal-work", "--internal-step"};

Mode modeOf(const Arguments& arguments) {
  const std::vector<std::string> names(modeNames.begin(), modeNames.end());
  const std::string name =
      arguments.text("--mode").value_or(arguments.has("--from-cameras") ? "views" : "render");
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end())
    throw InputError({"--mode"}, "{} is not a mode; {}", quote(name), suggestion(name, names));
  if (found == names.begin() && arguments.has("--frames"))
    throw InputError({"--frames"}, "a still has one frame; add --mode orbit, animate or views");
  if (found == names.begin() && arguments.has("--layout"))
    throw InputError({"--layout"}, "a still is no data set; add --mode views");
  return static_cast<Mode>(found - names.begin());
}

/// A name with no placeholder and no ending is the folder for the default pattern.
std::string outputPattern(const Arguments& arguments, Mode mode) {
  std::string pattern = arguments.text("--output").value_or("renders");
  const bool hasEnding = fs::path(pattern).has_extension() && !pattern.ends_with('}');
  if (pattern.find('{') == std::string::npos && !hasEnding) pattern = (fs::path(pattern) / "{path}").string();
  if (hasEnding || pattern.ends_with('/')) return pattern;
  return pattern + (mode == Mode::Render || arguments.has("--columns") ? ".png" : "/");
}

/// A bare file name goes beside each input's frames, or after its still's name.
std::string camerasPattern(const Arguments& arguments, const std::string& output) {
  std::string name = arguments.text("--cameras").value_or("");
  if (name.empty() || name.find_first_of("{/") != std::string::npos) return name;
  if (output.find("{frame}") != std::string::npos || output.ends_with('/'))
    return (fs::path(output).parent_path() / name).string();
  return fs::path(output).replace_extension(name).string();
}

WorkerJob workerJob(const Arguments& arguments) {
  const std::string pattern = outputPattern(arguments, modeOf(arguments));
  WorkerJob job{.root = rootOfPattern(pattern),
                .resumes = arguments.has("--resume"),
                .strict = arguments.has("--strict"),
                .request = requestOf(modeOf(arguments), arguments)};
  for (const auto& [flag, values] : arguments.flags) {
    if (!runFlags.contains(flag)) job.flags += fmt::format("\n{} {}", flag, joined(values, "\n"));
  }
  Request& request = job.request;
  if (pattern.find('{') != std::string::npos) request.chosenBelow = arguments.has("--output") ? job.root : "";
  const std::string cameras = arguments.text("--cameras").value_or("");
  if (cameras.find('{') != std::string::npos) request.dataSet.camerasBelow = rootOfPattern(cameras);
  if (cameras.find_first_of("{/") == std::string::npos) request.dataSet.camerasBelow = request.chosenBelow;
  return job;
}

/// Lists this run's inputs, and finds once the mistakes that every one of them would run into.
BatchList planBatch(const Arguments& arguments, Files& files, Log& log) {
  const Mode mode = modeOf(arguments);
  const std::string pattern = outputPattern(arguments, mode);
  const WorkerJob job = workerJob(arguments);
  Request request = job.request;
  request.output = pattern;
  deviceChoice(arguments);
  rasterizerOf(arguments);
  checkRequest(request.scene, files);
  // A flag's value may name a texture, which only the workers read.
  for (const Override& change : request.scene.overrides) files.protect(change.value.text);
  if (mode == Mode::Render) checkStillName(pattern);
  if (request.dataSet.layout != Layout::None) checkSequenceOutput(request);
  if (request.fromCameras) {
    Log repeatedForEachInput;
    readCameraSet(*request.fromCameras, {}, files, repeatedForEachInput);
  }
  if (request.columns) checkSpriteSheetName(pattern);
  noteIdleModeFlags(request, arguments, log);
  const Shard shard = parseShard(arguments.text("--shard").value_or("0/1"));
  BatchNaming naming{pattern, camerasPattern(arguments, pattern)};
  for (const Aov* aov : request.dataSet.aovs) {
    if (mode == Mode::Render) naming.aovEndings.push_back(aov->ending);
  }
  naming.subfolders = foldersOf(request.dataSet.layout);
  BatchList list = listBatch(arguments.operands, naming, files, log);
  const std::vector<BatchItem>& items = list.items = shard.of(std::move(list.items));

  std::vector<Destination> reports;
  for (const char* flag : {"--report", "--index"})
    reports.push_back({arguments.text(flag).value_or(""), flag});
  files.reserve(reports);
  for (const BatchItem& item : items) reserveItem(job, item, files);
  for (const Destination& report : reports) {
    if (BatchReport::mayReplace(report.path)) continue;
    surveyBatch(items, workerPlan("batch", arguments, items.size()), files);
    files.refuseInput(report);
  }
  return list;
}

/// headlight-slurm runs a batch in steps: "plan", then "I/N" for each shard, then "N" to merge them.
Exit runStep(const std::string& step, const Arguments& arguments, Files& files, Console& console) {
  const WorkFolder work(arguments.text("--internal-work").value_or("."));
  if (step == "plan") {
    work.saveItems(planBatch(arguments, files, console.log()).items);
    return Exit::Done;
  }
  if (const std::optional<long long> shards = parseInteger(step); shards > 0) {
    const std::vector<Outcome> outcomes = work.loadOutcomes(static_cast<size_t>(*shards));
    BatchReport report(outcomes.size(), {arguments.text("--report").value_or(""), work.mergedReport()},
                       arguments.text("--index").value_or(""), files, console);
    for (size_t i = 0; i < outcomes.size(); ++i) report.add(i, outcomes[i]);
    return report.finish("");
  }
  const Shard shard = parseShard(step);
  const std::vector<BatchItem> items = shard.of(work.loadItems());
  Journal outcomes(work.outcomesOf(shard.index), files);
  BatchReport report(items.size(), {work.reportOf(shard.index)}, "", files, console);
  drawBatch(items, workerPlan("batch", arguments, items.size()), files,
            [&](size_t index, const Outcome& outcome) {
              outcomes.add(WorkFolder::entryFor(outcome));
              report.add(index, outcome);
            });
  return report.finish("");
}

Exit runBatch(const Arguments& arguments, Console& console) {
  if (arguments.has("--internal-worker")) {
    Engine& engine = workerEngine(arguments);
    serveBatch(engine, workerJob(arguments));
    return Exit::Done;
  }
  Files files = filesFor(arguments);
  if (const auto step = arguments.text("--internal-step")) return runStep(*step, arguments, files, console);
  const BatchList list = planBatch(arguments, files, console.log());
  const std::vector<BatchItem>& items = list.items;
  const WorkerPlan plan = workerPlan("batch", arguments, items.size());
  BatchReport report(items.size(), {arguments.text("--report").value_or("")},
                     arguments.text("--index").value_or(""), files, console);
  drawBatch(items, plan, files, [&](size_t index, const Outcome& outcome) { report.add(index, outcome); });
  return report.finish(arguments.has("--output") ? "" : "The pictures are in renders/.", list.passedOver);
}

}  // namespace

Command batchCommand() {
  std::vector<FlagGroup> groups = renderingFlags(flagsOfAllModes());
  groups.insert(groups.begin(),
                {"Batch (an INPUT is a file, a folder to search, @LIST, or @- for standard input)",
                 {{"--output", "PATTERN",
                   "A folder, or a name with {path} {name} {ext} {dir} (renders/{path}.png)", "-o"},
                  {"--mode", "render|orbit|animate|views", "What to draw of each input (render)"},
                  {"--jobs", "N", "How many inputs at once (the cores that it may use)"},
                  {"--resume", "", "Skip inputs whose outputs are complete and up to date"},
                  shardFlag,
                  {"--timeout", "SECONDS", "Give up on an input after this long"},
                  {"--report", "FILE", "Write a line of JSON for each input"},
                  {"--index", "FILE.html", "Write a page of the results"},
                  workerFlag,
                  {"--internal-work", "FOLDER", ""},
                  {"--internal-step", "STEP", ""}}});
  return {.name = "batch",
          .summary = "Draw many inputs; one that fails costs only itself",
          .operands = {"INPUT..."},
          .groups = groups,
          .examples = {"headlight batch models --size 256 --index renders/index.html",
                       "headlight batch models --mode orbit -o 'turns/{path}.mp4' --resume"},
          .run = runBatch};
}

}  // namespace headlight::cli
