#include <nlohmann/json.hpp>

#include "cli/commands/verdicts.h"
#include "cli/parse.h"
#include "cli/picture_flags.h"
#include "cli/rendering.h"
#include "core/jobs/suite.h"

namespace headlight::cli {
namespace {

/// A case takes the flags of 'render' that decide the picture, and no others.
Request parseCase(const fs::path& input, const std::vector<std::string>& words) {
  const Command accepted{.name = "test", .groups = {pictureFlags(), {"Time", {timeFlag}}}};
  Arguments arguments = parseArguments(accepted, words);
  arguments.operands = {input.string()};
  return requestOf(Mode::Render, arguments);
}

Exit runTest(const Arguments& arguments, Console& console) {
  const SuiteJob job{.file = arguments.operands[0],
                     .filters = arguments.all("--filter"),
                     .updates = arguments.has("--update"),
                     .strict = arguments.has("--strict"),
                     .keepsFailures = arguments.has("--report") || arguments.has("--diff"),
                     .diffFolder = arguments.text("--diff"),
                     .reports = reportsOf(arguments),
                     .parse = parseCase};
  if (job.updates) noteIdle(arguments, "--diff", "--update leaves no picture to fail", console.log());
  Engine& engine = engineFor(arguments);
  const SuiteResult result = runSuite(engine, job, console.log());
  writeReports(job.file.string(), result.verdicts, arguments, engine.files());

  std::vector<std::string> lines;
  if (job.updates && !console.isQuiet()) {
    for (const std::string& golden : result.unusedGoldens)
      lines.push_back(fmt::format("unused  {}: no case has this golden", golden));
  }
  for (std::string& line : toLines(result.verdicts, console.isQuiet())) lines.push_back(std::move(line));
  Json json = toJson(result.verdicts);
  json["unused_goldens"] = result.unusedGoldens;
  json["driver"] = result.driver;
  console.result(json, lines);
  if (exitFor(result.verdicts) == Exit::ImagesDiffer && !console.isQuiet()) {
    console.say(fmt::format(
        "{}; if the new pictures are right, run this again with --update.",
        job.keepsFailures
            ? "Look at " + arguments.text("--report").value_or(arguments.text("--diff").value_or(""))
            : "To see them, add --report FILE.html or --diff FOLDER"));
  }
  return exitFor(result.verdicts);
}

}  // namespace

Command testCommand() {
  return {
      .name = "test",
      .summary = "Draw a suite and hold it against its golden images",
      .operands = {"SUITE"},
      .groups = {{"Suite (a case's 'args' are the picture flags of 'render', and --time)",
                  {{"--update", "", "Write the goldens that are missing or fail"},
                   {"--filter", "GLOB", "Run only the cases whose name matches; may be repeated"},
                   {"--diff", "FOLDER", "Write NAME.actual.png and NAME.diff.png of each failure"},
                   reportFlag,
                   junitFlag,
                   deviceFlag,
                   rasterizerFlag,
                   confineFlag}},
                 reportingFlags()},
      .examples = {"headlight test suite.yaml --report report.html",
                   "echo 'cases: [{name: toon, input: teapot.obj, args: [--shading, toon]}]' > suite.yaml",
                   "headlight test suite.yaml --update --filter 'toon*'"},
      .run = runTest};
}

}  // namespace headlight::cli
