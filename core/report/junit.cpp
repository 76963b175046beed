#include "core/report/markup.h"
#include "core/report/verdict.h"

namespace headlight {

std::string junitReport(const std::string& title, const std::vector<Verdict>& verdicts) {
  std::string cases;
  double seconds = 0;
  for (const Verdict& verdict : verdicts) {
    seconds += verdict.seconds;
    cases += fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}">)", escaped(title),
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
  const std::string totals = fmt::format(
      R"(name="{}" tests="{}" failures="{}" errors="{}" time="{:.3f}")", escaped(title), verdicts.size(),
      countOf(verdicts, Verdict::Status::Failed), countOf(verdicts, Verdict::Status::Error), seconds);
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n  <testsuite {0} skipped=\"0\">\n{1}  "
      "</testsuite>\n</testsuites>\n",
      totals, cases);
}

}  // namespace headlight
