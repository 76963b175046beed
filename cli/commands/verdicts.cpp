#include "cli/commands/verdicts.h"

#include <nlohmann/json.hpp>

namespace headlight::cli {

std::vector<Destination> reportsOf(const Arguments& arguments) {
  std::vector<Destination> outputs;
  for (const char* flag : {"--report", "--junit"})
    outputs.push_back({arguments.text(flag).value_or(""), flag});
  return outputs;
}

void writeReports(const std::string& title, const std::vector<Verdict>& verdicts, const Arguments& arguments,
                  Files& files) {
  if (const auto path = arguments.text("--report")) files.write(*path, htmlReport(title, verdicts));
  if (const auto path = arguments.text("--junit")) files.write(*path, junitReport(title, verdicts));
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

std::vector<std::string> toLines(const std::vector<Verdict>& verdicts, bool quiet) {
  std::vector<std::string> lines;
  if (quiet && exitFor(verdicts) == Exit::Done) return lines;
  for (const Verdict& verdict : verdicts) {
    if (verdict.status != Verdict::Status::Passed)
      lines.push_back(fmt::format("{:8}{}: {}", verdict.statusName(), verdict.name, verdict.message));
  }
  lines.push_back(summaryOf(verdicts));
  return lines;
}

Exit exitFor(const std::vector<Verdict>& verdicts) {
  if (countOf(verdicts, Verdict::Status::Error) > 0) return Exit::BadInput;
  return countOf(verdicts, Verdict::Status::Failed) > 0 ? Exit::ImagesDiffer : Exit::Done;
}

}  // namespace headlight::cli
