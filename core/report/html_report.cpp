#include "core/report/markup.h"
#include "core/report/verdict.h"

namespace headlight {
namespace {

std::string figure(std::string_view role, std::string_view caption, const std::string& png) {
  if (png.empty()) return "";
  return fmt::format(
      R"(<figure><figcaption>{1}</figcaption><div class="view"><img class="{0}" alt="{0}" loading="lazy" src="{2}"></div></figure>)",
      role, caption, pngDataUri(png));
}

std::string details(const Verdict& verdict) {
  std::string html = fmt::format("<p>{}</p>", escaped(verdict.message));
  for (const std::string& warning : verdict.warnings)
    html += fmt::format(R"(<p class="warning">warning: {}</p>)", escaped(warning));
  return html;
}

std::string failureSection(const Verdict& verdict) {
  return fmt::format(
      R"(<section class="case" tabindex="-1"><h2><span class="badge {0}">{0}</span> <span class="name">{1}</span></h2>{2}<div class="pictures">{3}{4}{5}</div><pre>{6}</pre></section>
)",
      verdict.statusName(), escaped(verdict.name), details(verdict),
      figure("expected", "Expected", verdict.expectedPng), figure("actual", "Actual", verdict.actualPng),
      figure("diff", "Diff: red differs, blue is edge noise", verdict.diffPng), escaped(verdict.command));
}

}  // namespace

std::string htmlReport(const std::string& title, const std::vector<Verdict>& verdicts) {
  using enum Verdict::Status;
  std::string body = fmt::format(
      "<header><h1>{}</h1><p>{}</p><p class=\"keys\"><kbd>j</kbd> <kbd>k</kbd> next and previous failure · "
      "<kbd>f</kbd> flip · "
      "<kbd>←</kbd> <kbd>→</kbd> slide · <kbd>+</kbd> <kbd>-</kbd> zoom · <kbd>0</kbd> fit</p></header>\n",
      escaped(title), summaryOf(verdicts));
  std::string rows;
  for (const Verdict::Status status : {Error, Failed, Updated, Passed}) {
    for (const Verdict& verdict : verdicts) {
      if (verdict.status != status) continue;
      if (verdict.isBad()) {
        body += failureSection(verdict);
      } else {
        rows += fmt::format("<tr><td><span class=\"badge {0}\">{0}</span><td class=\"name\">{1}<td>{2}\n",
                            verdict.statusName(), escaped(verdict.name), details(verdict));
      }
    }
  }
  return htmlPage(title, body + "<table>\n" + rows + "</table>", "report.js");
}

}  // namespace headlight
