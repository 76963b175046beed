#include <nlohmann/json.hpp>

#include "cli/commands/verdicts.h"
#include "cli/rendering.h"
#include "core/jobs/model_diff.h"

namespace headlight::cli {
namespace {

/// What git gives for the side of a change that has no file.
constexpr std::string_view noFile = "/dev/null";

/// Nothing for no file.
std::optional<Request> versionOf(Arguments arguments, size_t index) {
  arguments.operands = {arguments.operands[index]};
  if (arguments.operands[0] == noFile) return std::nullopt;
  Request request = requestOf(Mode::Render, arguments);
  request.scene.usualSize = ivec2(384);
  return request;
}

Exit runDiff(const Arguments& given, Console& console) {
  Arguments arguments = given;
  arguments.flags.try_emplace("--output", std::vector<std::string>{"diff.png"});
  DiffJob job;
  for (size_t i = 0; i < 2; ++i) job.versions[i] = versionOf(arguments, i);
  if (!job.versions[0] && !job.versions[1])
    throw InputError({}, "both versions are {}; give at least one model", noFile);
  job.tolerance = toleranceOf(arguments);
  job.tolerance.levels = arguments.whole("--tolerance", 0, 255).value_or(job.tolerance.levels);
  job.output = outputOf(arguments, "");
  if (!given.has("--output")) job.output.chosenBelow = "";
  job.quality = arguments.whole("--quality", 1, 100);
  noteIdleQuality(arguments, job.output.path, console.log());

  Engine& engine = engineFor(arguments);
  if (const auto original = arguments.text("--beside")) {
    for (const std::string& input : arguments.operands)
      engine.files().addFallback(fs::path(input).parent_path(), *original);
  }
  Verdict verdict = drawDiff(engine, job, console.log());
  verdict.name = arguments.operands[1];
  Json json = toJson(verdict);
  json.erase("command");
  json["output"] = job.output.path.string();
  std::vector<std::string> lines = toLines(verdict, console.isQuiet());
  if (job.output.path == "-") {
    for (const std::string& line : std::exchange(lines, {})) console.say(line);
  }
  if (!verdict.isBad()) return reportPicture(json, lines, console);
  console.result(json, lines);
  if (job.output.path != "-" && !console.isQuiet())
    console.say(fmt::format("Look at {}.", job.output.path.string()));
  return Exit::ImagesDiffer;
}

}  // namespace

Command diffCommand() {
  std::vector<FlagGroup> groups = renderingFlags(
      {{"--output", "PATH", "A .png, .jpg or .webp, or - for standard output (diff.png)", "-o"},
       {"--beside", "FILE", "Look beside FILE for the textures and other files that a version lacks"},
       timeFlag,
       qualityFlag});
  for (Flag& flag : groups[1].flags) {
    if (flag.name == "--size") flag.help = "The size of each view (384)";
  }
  groups.insert(groups.begin() + 1,
                {"Comparison", toleranceFlags("Levels of 255 by which a pixel may differ (2)")});
  return {.name = "diff",
          .summary = "Draw two versions of a model side by side, with what changed marked",
          .operands = {"OLD", "NEW"},
          .groups = groups,
          .examples = {"headlight diff old.obj new.obj -o diff.png",
                       "headlight diff old.obj new.obj --azimuth 90 --size 800"},
          .run = runDiff};
}

}  // namespace headlight::cli
