#include <nlohmann/json.hpp>

#include "cli/commands/case_flags.h"
#include "cli/commands/verdicts.h"
#include "cli/rendering.h"
#include "cli/workers.h"
#include "core/base/text/strings.h"
#include "core/suite/new_suite.h"
#include "core/suite/suite.h"

namespace headlight::cli {
namespace {

/// These flags say how every case is drawn.
constexpr std::array drawingFlags = {deviceFlag.name, rasterizerFlag.name, confineFlag.name};

SuiteJob jobFor(const fs::path& file, const Arguments& arguments) {
  deviceChoice(arguments);
  rasterizerOf(arguments);
  Arguments forWorkers = arguments;
  std::erase_if(forWorkers.flags, [](const auto& flag) {
    return !isOneOf(flag.first, "--jobs --timeout") &&
           std::count(drawingFlags.begin(), drawingFlags.end(), flag.first) == 0;
  });
  SuiteJob job{.file = file, .filters = arguments.all("--filter")};
  job.shard = parseShard(arguments.text("--shard").value_or("0/1"));
  job.updates = arguments.has("--update");
  job.strict = arguments.has("--strict");
  job.keepsFailures = arguments.has("--report") || arguments.has("--diff");
  job.diffFolder = arguments.text("--diff");
  job.reports = reportsOf(arguments);
  job.vary = varyCase;
  job.workers = [forWorkers](size_t cases) { return workerPlan("test", forWorkers, cases); };
  return job;
}

std::string updateCommand(const fs::path& file, const Arguments& arguments) {
  std::string command = fmt::format("headlight test {} --update", shellPath(file.string()));
  for (const std::string_view flag : drawingFlags) {
    if (const auto value = arguments.text(flag)) command += fmt::format(" {} {}", flag, shellPath(*value));
  }
  return command;
}

Exit runCases(const fs::path& file, const Arguments& arguments, Files& files, Console& console) {
  const SuiteJob job = jobFor(file, arguments);
  if (job.updates) noteIdle(arguments, "--diff", "--update leaves no picture to fail", console.log());
  SuiteResult result = runSuite(job, files, console.log());
  Report report{.title = file.string(), .verdicts = std::move(result.verdicts)};
  report.notes = console.log().notes();
  report.acceptCommand = updateCommand(file, arguments);
  for (Verdict& verdict : report.verdicts) {
    if (verdict.status == Verdict::Status::Failed)
      verdict.acceptWords =
          (verdict.name.starts_with('-') ? "--filter=" : "--filter ") + shellQuoted(filterFor(verdict.name));
  }
  writeReports(report, arguments, files, console);

  std::vector<std::string> lines;
  if (job.updates && !console.isQuiet()) {
    for (const std::string& golden : result.unusedGoldens)
      lines.push_back(fmt::format("unused  {}: no case has this golden", golden));
  }
  for (std::string& line : toLines(report, console.isQuiet())) lines.push_back(std::move(line));
  Json json = toJson(report);
  json["unused_goldens"] = result.unusedGoldens;
  json["driver"] = result.driver;
  console.result(json, lines);
  if (exitFor(report) == Exit::ImagesDiffer && !console.isQuiet()) {
    console.say(fmt::format(
        "{}; if the changes are right, run this again with --update.",
        job.keepsFailures
            ? "Look at " + arguments.text("--report").value_or(arguments.text("--diff").value_or(""))
            : "To see them, add --report FILE.html or --diff FOLDER"));
  }
  return exitFor(report);
}

Exit runInit(const Arguments& arguments, Files& files, Console& console) {
  const NewSuite suite = writeNewSuite(arguments.operands[0], files);
  if (arguments.has("--update")) return runCases(suite.file, arguments, files, console);
  for (const char* flag : {"--filter", "--shard", "--jobs", "--timeout", "--diff", "--report", "--junit",
                           "--summary", "--device", "--rasterizer"})
    noteIdle(arguments, flag, "--init draws nothing without --update", console.log());
  console.result({{"suite", suite.file.string()}, {"models", suite.models}},
                 console.isQuiet() ? std::vector<std::string>() : std::vector{suite.file.string()});
  if (!console.isQuiet())
    console.say(fmt::format("It finds {}. For the goldens, run: {}", counted(suite.models, "model"),
                            updateCommand(suite.file, arguments)));
  return Exit::Done;
}

Exit runTest(const Arguments& arguments, Console& console) {
  if (arguments.has(workerFlag.name)) {
    serveSuite(workerEngine(arguments), parseCase);
    return Exit::Done;
  }
  Files files = filesFor(arguments);
  return arguments.has("--init") ? runInit(arguments, files, console)
                                 : runCases(arguments.operands[0], arguments, files, console);
}

}  // namespace

Command testCommand() {
  return {
      .name = "test",
      .summary = "Draw a suite and hold it against its golden images",
      .operands = {"SUITE"},
      .groups = {{"Suite (a case's 'args' are the flags of its mode's command that decide the picture)",
                  {{"--init", "", "Take a folder for SUITE, and write a suite.yaml there for its models"},
                   {"--update", "",
                    "Write the goldens that are missing or fail, and retire those of deleted models"},
                   {"--filter", "GLOB", "Run only the cases whose name matches; may be repeated"},
                   shardFlag,
                   {"--jobs", "N", "How many cases at once (the cores that it may use)"},
                   {"--timeout", "SECONDS", "Give up on a case after this long"},
                   {"--diff", "FOLDER", "Write NAME.actual.png and NAME.diff.png of each failure"},
                   overwriteFlag,
                   reportFlag,
                   junitFlag,
                   summaryFlag,
                   deviceFlag,
                   rasterizerFlag,
                   confineFlag,
                   workerFlag}},
                 reportingFlags()},
      .examples = {"headlight test suite.yaml --report report.html", "headlight test --init models",
                   "echo 'cases: [{name: toon, input: teapot.obj, args: [--shading, toon]}]' > suite.yaml",
                   "headlight test suite.yaml --update --filter 'toon*'"},
      .run = runTest};
}

}  // namespace headlight::cli
