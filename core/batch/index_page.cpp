#include "core/batch/index_page.h"

#include <fmt/core.h>

#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/report/markup.h"

namespace headlight {
namespace {

std::string linkTo(const fs::path& file, const fs::path& page) {
  std::string link;
  for (const char c : fs::proximate(fs::absolute(file), fs::absolute(page).parent_path()).string()) {
    const bool isPlain =
        isDigit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '/' || c == '.';
    link += isPlain ? std::string(1, c) : fmt::format("%{:02X}", static_cast<uint8_t>(c));
  }
  return link;
}

std::string pictureOf(const fs::path& output, const fs::path& page) {
  const std::string link = linkTo(output, page);
  if (endingOf(output) == ".html") return fmt::format(R"(<a href="{}">Open the viewer</a>)", link);
  if (endingOf(output) == ".mp4" || endingOf(output) == ".webm")
    return fmt::format(R"(<video controls loop preload="none" src="{}"></video>)", link);
  return fmt::format(R"(<a href="{0}"><img loading="lazy" alt="" src="{0}"></a>)", link);
}

std::string card(const Outcome& outcome, const fs::path& page) {
  const bool isDrawn = outcome.status != Outcome::Status::Failed && !outcome.outputs.empty();
  const std::string picture = isDrawn ? pictureOf(outcome.outputs[0], page) : "";
  std::string remarks = outcome.error.empty() ? ""
                                              : R"(<p><span class="badge failed">failed</span> )" +
                                                    escaped(outcome.error) + "</p>";
  if (outcome.status == Outcome::Status::Incomplete)
    remarks = R"(<p><span class="badge failed">incomplete</span></p>)";
  for (const std::string& warning : outcome.warnings)
    remarks += R"(<p class="warning">)" + escaped(warning) + "</p>";
  return fmt::format("<figure>{}<figcaption class=\"name\">{}</figcaption>{}</figure>\n", picture,
                     escaped(outcome.input), remarks);
}

}  // namespace

std::string indexPage(const std::vector<Outcome>& outcomes, const std::filesystem::path& page) {
  std::string failures;
  std::string incomplete;
  std::string rest;
  for (const Outcome& outcome : outcomes) {
    using enum Outcome::Status;
    (outcome.status == Failed       ? failures
     : outcome.status == Incomplete ? incomplete
                                    : rest) += card(outcome, page);
  }
  const auto countOf = [&](Outcome::Status status) {
    return std::ranges::count(outcomes, status, &Outcome::status);
  };
  std::string title =
      fmt::format("{}, {} failed", counted(outcomes.size(), "input"), countOf(Outcome::Status::Failed));
  if (!incomplete.empty()) title += fmt::format(", {} incomplete", countOf(Outcome::Status::Incomplete));
  return htmlPage(
      title,
      fmt::format("<h1>{}</h1>\n{}<div class=\"cards\">\n{}</div>", title, failures, incomplete + rest), "");
}

}  // namespace headlight
