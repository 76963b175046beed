#include <nlohmann/json.hpp>

#include "cli/parse.h"
#include "cli/picture_flags.h"
#include "cli/rendering.h"
#include "cli/verdicts.h"
#include "core/base/output_file.h"
#include "core/jobs/suite.h"

namespace headlight::cli {
namespace {

/// A case takes the flags of 'render' that decide the picture, and no others.
Still parseCase(const fs::path& input, const std::vector<std::string>& words) {
  const Command accepted{.name = "test", .groups = {pictureFlags(), {"Time", {timeFlag}}}};
  Arguments arguments = parseArguments(accepted, words);
  arguments.operands = {input.string()};
  return stillOf(arguments);
}

void writeFailures(const std::vector<Verdict>& verdicts, const fs::path& folder) {
  for (const Verdict& verdict : verdicts) {
    if (!verdict.actualPng.empty()) writeFile(folder / (verdict.name + ".actual.png"), verdict.actualPng);
    if (!verdict.diffPng.empty()) writeFile(folder / (verdict.name + ".diff.png"), verdict.diffPng);
  }
}

Exit runTest(const Arguments& arguments, Console& console) {
  const SuiteJob job{.file = arguments.operands[0],
                     .filters = arguments.all("--filter"),
                     .updates = arguments.has("--update"),
                     .strict = arguments.has("--strict"),
                     .keepsFailures = arguments.has("--report") || arguments.has("--diff"),
                     .parse = parseCase};
  Studio& studio = studioFor(deviceChoice(arguments));
  const SuiteResult result = runSuite(studio, job, console.log());
  writeReports(job.file.string(), result.verdicts, arguments);
  if (const auto folder = arguments.text("--diff")) writeFailures(result.verdicts, *folder);

  std::string unused;
  if (job.updates && !console.isQuiet()) {
    for (const std::string& golden : result.unusedGoldens)
      unused += fmt::format("unused  {}: no case has this golden\n", golden);
  }
  Json json = toJson(result.verdicts);
  json["unused_goldens"] = result.unusedGoldens;
  json["driver"] = result.driver;
  console.result(json, unused + toText(result.verdicts, console.isQuiet()));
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
                   deviceFlag}},
                 reportingFlags()},
      .examples = {"headlight test suite.yaml --report report.html",
                   "echo 'cases: [{name: toon, input: teapot.obj, args: [--shading, toon]}]' > suite.yaml",
                   "headlight test suite.yaml --update --filter 'toon*'"},
      .run = runTest};
}

}  // namespace headlight::cli
