#include <nlohmann/json.hpp>

#include "cli/commands/verdicts.h"
#include "cli/rendering.h"
#include "core/compare/compare_files.h"
#include "core/document/fields.h"

namespace headlight::cli {
namespace {

Exit runCompare(const Arguments& arguments, Console& console) {
  CompareJob job{.actual = arguments.operands[0], .expected = arguments.operands[1]};
  job.tolerance = toleranceOf(arguments);
  for (const std::string& amount : arguments.all("--tolerance"))
    job.amounts.push_back({readConstant(parseFlagValue(amount, "--tolerance"), Range::notNegative()),
                           amount.find('.') != std::string::npos});
  job.keepsFailures = arguments.has("--report");
  job.diff = arguments.text("--diff").value_or("");
  job.reports = reportsOf(arguments);

  Files files = filesFor(arguments);
  const Report report = compareFiles(job, files, console.log());
  writeReports(report, arguments, files, console);
  if (fs::is_directory(job.actual)) {
    Json json = toJson(report);
    json["not_compared"] = report.notCompared;
    console.result(json, toLines(report, console.isQuiet()));
  } else {
    console.result(toJson(report.verdicts[0]), toLines(report.verdicts[0], console.isQuiet()));
  }
  return exitFor(report);
}

}  // namespace

Command compareCommand() {
  std::vector<Flag> flags =
      toleranceFlags("Levels by which a pixel may differ (2); for .npy and EXR, their own units");
  flags.insert(flags.end(), {{"--diff", "FILE",
                              "Write a PNG with differences red and edge noise blue; for folders, a folder"},
                             overwriteFlag,
                             reportFlag,
                             junitFlag,
                             summaryFlag});
  return {.name = "compare",
          .summary = "Compare two images, animations or arrays, or two folders of them",
          .operands = {"ACTUAL", "EXPECTED"},
          .groups = {{"Comparison", flags}, reportingFlags()},
          .examples = {"headlight compare actual.png expected.png --diff diff.png",
                       "headlight compare actual.png expected.png --ignore 0,0,2,2",
                       "headlight compare renders goldens --report report.html"},
          .run = runCompare};
}

}  // namespace headlight::cli
