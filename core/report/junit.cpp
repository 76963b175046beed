#include "core/report/markup.h"
#include "core/report/writers.h"

namespace headlight {

std::string junitReport(const Report& report) {
  std::string cases;
  double seconds = 0;
  for (const Verdict& verdict : report.verdicts) {
    seconds += verdict.seconds;
    cases += fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}">)", escaped(report.title),
                         escaped(verdict.name), verdict.seconds);
    if (verdict.isBad()) {
      cases += fmt::format(R"(<{0} type="{0}" message="{1}">{1}&#10;{2}</{0}>)",
                           verdict.status == Verdict::Status::Error ? "error" : "failure",
                           escaped(verdict.message), escaped(verdict.command));
    }
    std::string warnings;
    for (const std::string& warning : verdict.warnings) warnings += "warning: " + escaped(warning) + '\n';
    if (!warnings.empty()) cases += "<system-err>" + warnings + "</system-err>";
    cases += "</testcase>\n";
  }
  const std::string totals =
      fmt::format(R"(name="{}" tests="{}" failures="{}" errors="{}" time="{:.3f}")", escaped(report.title),
                  report.verdicts.size(), report.count(Verdict::Status::Failed),
                  report.count(Verdict::Status::Error), seconds);
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n  <testsuite {0} skipped=\"0\">\n{1}  "
      "</testsuite>\n</testsuites>\n",
      totals, cases);
}

}  // namespace headlight
