#include "core/report/markup.h"
#include "core/report/writers.h"

namespace headlight {
namespace {

std::string figure(std::string_view role, std::string_view caption, const std::string& png) {
  if (png.empty()) return "";
  return fmt::format(
      R"(<figure><figcaption>{1}</figcaption><div class="view"><img class="{0}" alt="{0}" loading="lazy" src="{2}"></div></figure>)",
      role, caption, pngDataUri(png));
}

std::string pictures(const Verdict& verdict) {
  std::string distance = figure("distance", "Distance, seen through the model", verdict.distancePng);
  if (verdict.evidence.empty()) return distance;
  const Evidence& first = verdict.evidence[0];
  return figure("expected", "Expected", first.expectedPng) + figure("actual", "Actual", first.actualPng) +
         figure("diff",
                verdict.ignoresPixels() ? "Diff: red differs, blue is edge noise, yellow is ignored"
                                        : "Diff: red differs, blue is edge noise",
                first.diffPng) +
         distance;
}

std::string details(const Verdict& verdict) {
  std::string html = fmt::format("<p>{}</p>", escaped(verdict.message));
  for (const std::string& warning : verdict.warnings)
    html += fmt::format(R"(<p class="warning">warning: {}</p>)", escaped(warning));
  return html;
}

std::string failureSection(const Verdict& verdict) {
  const std::string choice =
      verdict.acceptWords.empty()
          ? ""
          : fmt::format(R"(<label><input type="checkbox" class="accept" value="{}"> accept</label>)",
                        escaped(verdict.acceptWords));
  return fmt::format(
      R"(<section class="case" data-status="{0}" tabindex="-1"><h2><span class="badge {0}">{0}</span> <span class="name">{1}</span>{2}</h2>{3}<div class="pictures">{4}</div>{5}</section>
)",
      verdict.statusName(), escaped(verdict.name), choice, details(verdict), pictures(verdict),
      verdict.command.empty() ? "" : "<pre>" + escaped(verdict.command) + "</pre>");
}

std::string listRow(std::string_view status, const std::string& name, const std::string& html) {
  return fmt::format(
      "<div class=\"row\" data-status=\"{0}\"><span class=\"badge {0}\">{0}</span><span "
      "class=\"name\">{1}</span><div>{2}</div></div>\n",
      status, escaped(name), html);
}

std::string toolbar(const Report& report) {
  std::string html =
      R"(<nav><input type="search" id="filter" placeholder="Filter by name" aria-label="Filter by name">
<select id="status" aria-label="Filter by status"><option value="">any status</select> <span id="shown"></span>)";
  if (!report.acceptCommand.empty() && report.count(Verdict::Status::Failed) > 0) {
    html += fmt::format(
        R"(<span class="choose"><button id="all">Accept all shown</button> <button id="none">Accept none</button></span>
<pre id="command" data-start="{}" hidden></pre>)",
        escaped(report.acceptCommand));
  }
  return html + "</nav>\n";
}

}  // namespace

std::string htmlReport(const Report& report) {
  std::string body = fmt::format(
      "<header><h1>{}</h1><p>{}</p><p class=\"keys\"><kbd>j</kbd> <kbd>k</kbd> next and previous failure · "
      "{}<kbd>f</kbd> flip · <kbd>←</kbd> <kbd>→</kbd> slide · <kbd>+</kbd> <kbd>-</kbd> zoom · <kbd>0</kbd> "
      "fit · "
      "<kbd>/</kbd> filter</p></header>\n{}",
      escaped(report.title), report.totals(), report.acceptCommand.empty() ? "" : "<kbd>a</kbd> accept · ",
      toolbar(report));
  for (const std::string& note : report.notes)
    body += fmt::format("<p class=\"warning\">note: {}</p>\n", escaped(note));
  for (const Verdict* verdict : report.worstFirst())
    body += verdict->isBad() ? failureSection(*verdict)
                             : listRow(verdict->statusName(), verdict->name, details(*verdict));
  for (const std::string& name : report.notCompared)
    body += listRow("skipped", name, "<p>it was not compared</p>");
  return htmlPage(report.title, body, "report.js");
}

}  // namespace headlight
