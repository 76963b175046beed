#include <nlohmann/json.hpp>

#include "cli/batch_report.h"
#include "cli/drawing.h"
#include "cli/picture_flags.h"
#include "core/base/output_file.h"
#include "core/base/parallel.h"
#include "core/base/strings.h"
#include "core/base/suggestion.h"
#include "core/batch/index_page.h"
#include "core/batch/workers.h"

namespace headlight::cli {
namespace {

/// These do not change what is drawn, so they do not count for --resume.
const std::set<std::string> runFlags = {"--output",  "--cameras", "--jobs",           "--resume", "--shard",
                                        "--timeout", "--index",   "--report",         "--json",   "--quiet",
                                        "--verbose", "--device",  "--internal-worker"};

Mode modeOf(const Arguments& arguments) {
  const std::vector<std::string> names = {"render", "orbit", "animate", "views"};
  const std::string name = arguments.text("--mode").value_or(names[0]);
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end())
    throw InputError({"--mode"}, "{} is not a mode; {}", quote(name), suggestion(name, names));
  if (found == names.begin() && arguments.has("--frames"))
    throw InputError({"--frames"}, "a still has one frame; add --mode orbit, animate or views");
  return static_cast<Mode>(found - names.begin());
}

/// A name with no placeholder and no ending is the folder for the default pattern.
std::string outputPattern(const Arguments& arguments, Mode mode) {
  std::string pattern = arguments.text("--output").value_or("renders");
  const bool hasEnding = fs::path(pattern).has_extension() && !pattern.ends_with('}');
  if (pattern.find('{') == std::string::npos && !hasEnding) pattern = (fs::path(pattern) / "{path}").string();
  if (hasEnding || pattern.ends_with('/')) return pattern;
  return pattern + (mode == Mode::Render ? ".png" : "/");
}

/// A bare file name goes beside each input's frames, or after its still's name.
std::string camerasPattern(const Arguments& arguments, const std::string& output) {
  std::string name = arguments.text("--cameras").value_or("");
  if (name.empty() || name.find_first_of("{/") != std::string::npos) return name;
  if (output.find("{frame}") != std::string::npos || output.ends_with('/'))
    return (fs::path(output).parent_path() / name).string();
  return fs::path(output).replace_extension(name).string();
}

void keepShard(std::vector<BatchItem>& items, const std::string& shard) {
  const std::vector<std::string> parts = split(shard, '/');
  const long long index = parseInteger(parts[0]).value_or(-1);
  const long long count = parts.size() == 2 ? parseInteger(parts[1]).value_or(0) : 0;
  if (index < 0 || index >= count)
    throw InputError({"--shard"}, "{} is not a shard; write I/N with I from 0 to N - 1, as in 0/4",
                     quote(shard));
  std::vector<BatchItem> kept;
  for (auto i = static_cast<size_t>(index); i < items.size(); i += static_cast<size_t>(count))
    kept.push_back(std::move(items[i]));
  items = std::move(kept);
}

Exit runAsWorker(const Arguments& arguments, const std::string& pattern) {
  gl::DeviceChoice device = deviceChoice(arguments);
  device.turn = static_cast<size_t>(arguments.whole("--internal-worker", 0, 1024).value_or(0));
  Studio& studio = studioFor(device, arguments.whole("--jobs", 1, 1024).value_or(1));
  WorkerJob job{.root = rootOfPattern(pattern),
                .resumes = arguments.has("--resume"),
                .strict = arguments.has("--strict")};
  for (const auto& [flag, values] : arguments.flags) {
    if (!runFlags.contains(flag)) job.flags += fmt::format("\n{} {}", flag, joined(values, "\n"));
  }
  const auto draw = drawingFor(modeOf(arguments), arguments);
  job.draw = [&](const BatchItem& item, Log& log) { return draw(studio, item, log).outputs; };
  serveBatch(job);
  return Exit::Done;
}

WorkerPlan workerPlan(const Arguments& arguments, size_t items) {
  WorkerPlan plan{.count = std::min(
                      items, static_cast<size_t>(arguments.whole("--jobs", 1, 1024).value_or(usableCores()))),
                  .timeout = arguments.number("--timeout", 0.001, 1e9)};
  plan.arguments = [&arguments, count = plan.count](size_t number) {
    std::vector<std::string> words = {"batch", "inputs-come-from-the-parent"};
    for (const auto& [flag, values] : arguments.flags) {
      for (const std::string& value : values)
        words.push_back(value.empty() ? flag : fmt::format("{}={}", flag, value));
    }
    words.insert(words.end(), {fmt::format("--jobs={}", count), fmt::format("--internal-worker={}", number)});
    return words;
  };
  return plan;
}

void refuseToOverwriteInputs(const Arguments& arguments, const std::vector<BatchItem>& items) {
  for (const char* flag : {"--report", "--index"}) {
    const std::string path = arguments.text(flag).value_or("");
    const auto isIt = [&](const std::string& input) {
      std::error_code error;
      return fs::equivalent(path, input.starts_with('@') ? input.substr(1) : input, error);
    };
    const bool isInput =
        fs::exists(path) &&
        (std::any_of(arguments.operands.begin(), arguments.operands.end(), isIt) ||
         std::any_of(items.begin(), items.end(), [&](const BatchItem& item) { return isIt(item.input); }));
    if (isInput)
      throw InputError({flag}, "this would overwrite the input {}; name another file", quote(path));
  }
}

Exit runBatch(const Arguments& arguments, Console& console) {
  const Mode mode = modeOf(arguments);
  const std::string pattern = outputPattern(arguments, mode);
  if (arguments.has("--internal-worker")) return runAsWorker(arguments, pattern);
  // Mistakes that every input would run into are found once, here.
  drawingFor(mode, arguments);
  deviceChoice(arguments);
  checkRequest(sceneRequest(arguments.operands[0], arguments));
  if (mode == Mode::Render) checkStillName(pattern);
  std::vector<BatchItem> items = listBatch(arguments.operands, pattern, camerasPattern(arguments, pattern));
  refuseToOverwriteInputs(arguments, items);
  if (const auto shard = arguments.text("--shard")) keepShard(items, *shard);
  const WorkerPlan plan = workerPlan(arguments, items.size());

  BatchReport report(arguments.text("--report"));
  std::array<size_t, 3> counts{};
  std::vector<Outcome> failures;
  std::vector<Outcome> all(arguments.has("--index") ? items.size() : 0);
  console.log().progress(0, items.size());
  runWorkers(items, plan, [&](size_t index, const Outcome& outcome) {
    report.add(outcome);
    ++counts[static_cast<size_t>(outcome.status)];
    if (outcome.status == Outcome::Status::Failed) failures.push_back(outcome);
    if (outcome.status == Outcome::Status::Ok) {
      for (const std::string& warning : outcome.warnings) console.say("warning: " + warning);
    }
    if (!all.empty()) all[index] = outcome;
    console.log().progress(counts[0] + counts[1] + counts[2], items.size());
  });
  if (const auto page = arguments.text("--index")) writeFile(*page, indexPage(all, *page));

  Json json{{"ok", counts[0]}, {"failed", counts[1]}, {"skipped", counts[2]}, {"failures", Json::array()}};
  for (const Outcome& failure : failures) {
    console.say("failed: " + (failure.error.starts_with(failure.input)
                                  ? failure.error
                                  : failure.input + ": " + failure.error));
    json["failures"].push_back(toJson(failure));
  }
  if (counts[0] > 0 && !arguments.has("--output") && !console.isQuiet())
    console.say("The pictures are in renders/.");
  const bool isSilent = console.isQuiet() && failures.empty();
  console.result(
      json, isSilent ? "" : fmt::format("{} ok, {} failed, {} skipped\n", counts[0], counts[1], counts[2]));
  return failures.empty() ? Exit::Done : Exit::BadInput;
}

}  // namespace

Command batchCommand() {
  std::vector<FlagGroup> groups = renderingFlags(modeFlags(Mode::Views));
  groups.insert(groups.begin(),
                {"Batch (an INPUT is a file, a folder to search, @LIST, or @- for standard input)",
                 {{"--output", "PATTERN",
                   "A folder, or a name with {path} {name} {ext} {dir} (renders/{path}.png)", "-o"},
                  {"--mode", "render|orbit|animate|views", "What to draw of each input (render)"},
                  {"--jobs", "N", "How many inputs at once (the cores that it may use)"},
                  {"--resume", "", "Skip inputs whose outputs are complete and up to date"},
                  {"--shard", "I/N", "Do only part I, from 0, of N"},
                  {"--timeout", "SECONDS", "Give up on an input after this long"},
                  {"--report", "FILE", "Write a line of JSON for each input"},
                  {"--index", "FILE.html", "Write a page of the results"},
                  {"--internal-worker", "N", ""}}});
  return {.name = "batch",
          .summary = "Draw many inputs; one that fails costs only itself",
          .operands = {"INPUT..."},
          .groups = groups,
          .examples = {"headlight batch models --size 256 --index renders/index.html",
                       "headlight batch models --mode orbit -o 'turns/{path}.mp4' --resume"},
          .run = runBatch};
}

}  // namespace headlight::cli
