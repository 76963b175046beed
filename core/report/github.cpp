#include "core/base/text/strings.h"
#include "core/base/text/text.h"
#include "core/report/writers.h"

namespace headlight {
namespace {

/// GitHub refuses a step's summary of more than 1 MiB.
constexpr size_t mostRowBytes = 200'000;

/// Text in which Markdown finds no markup, table cell, link or mention.
std::string markdownText(std::string_view raw) {
  const std::string text = printable(raw);
  const auto isWordAt = [&](size_t i) {
    return i < text.size() && std::isalnum(static_cast<unsigned char>(text[i])) != 0;
  };
  std::string result;
  for (size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    const bool isMarkup = std::string_view("\\`*~[]<>&|$!").find(c) != std::string_view::npos ||
                          (c == '_' && !(isWordAt(i - 1) && isWordAt(i + 1)));
    // Links are found after entities are read, so only a comment breaks one.
    const bool beginsLink = c == '@' || c == '#' || text.compare(i, 3, "://") == 0 ||
                            (c == '.' && i >= 3 && equalIgnoringCase(text.substr(i - 3, 3), "www"));
    result += isMarkup     ? fmt::format("&#{};", static_cast<int>(c))
              : beginsLink ? fmt::format("<!-- -->{}<!-- -->", c)
                           : std::string(1, c);
  }
  return result;
}

std::string markdownName(std::string_view name) {
  return "<code>" + markdownText(name) + "</code>";
}

/// Joins as many rows as fit, and adds a line that counts the rest.
std::string rowsThatFit(const std::vector<std::string>& rows) {
  std::string text;
  size_t count = 0;
  while (count < rows.size() && text.size() + rows[count].size() < mostRowBytes) text += rows[count++];
  return count == rows.size()
             ? text
             : fmt::format("{}\nAnd {} more, which the HTML report has.\n", text, rows.size() - count);
}

std::string commandValue(std::string_view text) {
  return replaced(printable(text), "%", "%25");
}

std::string commandProperty(std::string_view text) {
  return replaced(replaced(commandValue(text), ":", "%3A"), ",", "%2C");
}

}  // namespace

std::string markdownSummary(const Report& report) {
  std::vector<std::string> rows;
  for (const Verdict* verdict : report.worstFirst()) {
    if (verdict->status == Verdict::Status::Passed && !verdict->ignoresPixels() && verdict->warnings.empty())
      continue;
    std::string message = markdownText(verdict->message);
    for (const std::string& warning : verdict->warnings) message += "<br>warning: " + markdownText(warning);
    rows.push_back(
        fmt::format("| {} | {} | {} |\n", verdict->statusName(), markdownName(verdict->name), message));
  }
  const bool hasFailures =
      std::any_of(report.verdicts.begin(), report.verdicts.end(), std::mem_fn(&Verdict::isBad));
  std::string text =
      fmt::format("### {} {}: {}\n", hasFailures ? "❌" : "✅", markdownName(report.title), report.totals());
  if (!rows.empty()) text += "\n| status | name | message |\n|---|---|---|\n" + rowsThatFit(rows);
  rows.clear();
  for (const std::string& name : report.notCompared) rows.push_back("- " + markdownName(name) + '\n');
  if (!rows.empty()) text += "\nThese files were not compared:\n\n" + rowsThatFit(rows);
  rows.clear();
  for (const std::string& note : report.notes) rows.push_back("\nNote: " + markdownText(note) + '\n');
  text += rowsThatFit(rows);
  if (report.count(Verdict::Status::Failed) > 0 && !report.acceptCommand.empty())
    text += fmt::format("\nIf the changes are right, run {} and commit the goldens.\n",
                        markdownName(report.acceptCommand));
  return text;
}

std::string githubAnnotation(const Verdict& verdict, const std::filesystem::path& workspace) {
  const std::filesystem::path file =
      std::filesystem::absolute(verdict.where.file).lexically_normal().lexically_proximate(workspace);
  return fmt::format("::error file={}{},title={}::{}", commandProperty(file.string()),
                     verdict.where.line > 0 ? fmt::format(",line={}", verdict.where.line) : "",
                     commandProperty(verdict.name), commandValue(verdict.name + ": " + verdict.message));
}

}  // namespace headlight
