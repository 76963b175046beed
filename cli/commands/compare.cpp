#include <nlohmann/json.hpp>

#include "cli/commands/verdicts.h"
#include "core/jobs/comparing.h"

namespace headlight::cli {
namespace {

Exit runCompare(const Arguments& arguments, Console& console) {
  CompareJob job{.actual = arguments.operands[0], .expected = arguments.operands[1]};
  job.tolerance.levels = arguments.whole("--tolerance", 0, 255).value_or(job.tolerance.levels);
  job.tolerance.exact = arguments.has("--exact");
  if (const auto maxDiff = arguments.text("--max-diff")) job.tolerance.setMaxDiff(*maxDiff, {"--max-diff"});
  job.keepsFailures = arguments.has("--report");
  job.diff = arguments.text("--diff").value_or("");
  job.reports = reportsOf(arguments);

  Files files;
  const std::vector<Verdict> verdicts = compareFiles(job, files, console.log());
  writeReports(job.actual.string(), verdicts, arguments, files);
  const Verdict& first = verdicts[0];
  if (fs::is_directory(job.actual)) {
    console.result(toJson(verdicts), toLines(verdicts, console.isQuiet()));
  } else if (console.isQuiet() && !first.isBad()) {
    console.result(toJson(first), {});
  } else {
    console.result(toJson(first),
                   {fmt::format("{}: {}", first.isBad() ? "different" : "match", first.message)});
  }
  return exitFor(verdicts);
}

}  // namespace

Command compareCommand() {
  return {.name = "compare",
          .summary = "Compare two images, or two folders of images",
          .operands = {"ACTUAL", "EXPECTED"},
          .groups = {{"Comparison",
                      {{"--tolerance", "LEVELS", "Levels of 255 by which a pixel may differ (2)"},
                       {"--max-diff", "COUNT|PERCENT%", "How many pixels may differ by more (0)"},
                       {"--exact", "", "Count edge noise too"},
                       {"--diff", "FILE",
                        "Write a PNG with differences red and edge noise blue; for folders, a folder"},
                       reportFlag,
                       junitFlag}},
                     reportingFlags()},
          .examples = {"headlight compare actual.png expected.png --diff diff.png",
                       "headlight compare renders goldens --report report.html"},
          .run = runCompare};
}

}  // namespace headlight::cli
