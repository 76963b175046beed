#include "cli/verdicts.h"

#include <nlohmann/json.hpp>

#include "core/base/output_file.h"

namespace headlight::cli {

void writeReports(const std::string& title, const std::vector<Verdict>& verdicts,
                  const Arguments& arguments) {
  if (const auto path = arguments.text("--report")) writeFile(*path, htmlReport(title, verdicts));
  if (const auto path = arguments.text("--junit")) writeFile(*path, junitReport(title, verdicts));
}

Json toJson(const Verdict& verdict) {
  Json json{{"name", verdict.name},
            {"status", verdict.statusName()},
            {"match", verdict.status == Verdict::Status::Passed},
            {"message", verdict.message},
            {"command", verdict.command},
            {"warnings", verdict.warnings}};
  if (!verdict.comparison) return json;
  const Comparison& c = *verdict.comparison;
  const auto pair = [](ivec2 v) { return Json::array({v.x, v.y}); };
  json["actual_size"] = pair(c.actualSize);
  json["expected_size"] = pair(c.expectedSize);
  if (!c.sizesAgree()) return json;
  json["different_pixels"] = c.different;
  json["edge_noise_pixels"] = c.edgeNoise;
  json["max_difference"] = c.largestDifference;
  json["mean_difference"] = c.meanDifference;
  json["worst_pixel"] = c.different > 0 ? pair(c.worstPixel) : Json();
  json["bounds"] = c.different > 0 ? Json{{"min", pair(c.firstCorner)}, {"max", pair(c.lastCorner)}} : Json();
  return json;
}

Json toJson(const std::vector<Verdict>& verdicts) {
  using enum Verdict::Status;
  Json json{{"match", exitFor(verdicts) == Exit::Done},
            {"passed", countOf(verdicts, Passed)},
            {"failed", countOf(verdicts, Failed)},
            {"errors", countOf(verdicts, Error)},
            {"updated", countOf(verdicts, Updated)}};
  for (const Verdict& verdict : verdicts) json["cases"].push_back(toJson(verdict));
  return json;
}

std::string toText(const std::vector<Verdict>& verdicts, bool quiet) {
  std::string text;
  for (const Verdict& verdict : verdicts) {
    if (verdict.status != Verdict::Status::Passed)
      text += fmt::format("{:8}{}: {}\n", verdict.statusName(), verdict.name, verdict.message);
  }
  return quiet && exitFor(verdicts) == Exit::Done ? "" : text + summaryOf(verdicts) + '\n';
}

Exit exitFor(const std::vector<Verdict>& verdicts) {
  if (countOf(verdicts, Verdict::Status::Error) > 0) return Exit::BadInput;
  return countOf(verdicts, Verdict::Status::Failed) > 0 ? Exit::ImagesDiffer : Exit::Done;
}

}  // namespace headlight::cli
