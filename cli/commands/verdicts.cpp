#include "cli/commands/verdicts.h"

#include <nlohmann/json.hpp>

#include "core/base/system/input_file.h"
#include "core/report/writers.h"

namespace headlight::cli {
namespace {

/// A step's own summary may hold what its earlier commands wrote.
std::string summarySoFar(const fs::path& path) {
  const char* stepSummary = std::getenv("GITHUB_STEP_SUMMARY");
  std::error_code error;
  if (stepSummary == nullptr || !fs::equivalent(path, stepSummary, error) ||
      !fs::is_regular_file(path, error))
    return "";
  const std::string text(InputFile(path).bytes());
  return text.empty() ? text : text + '\n';
}

Json numberJson(double value) {
  return value == std::floor(value) && value < 1e15 ? Json(static_cast<int64_t>(value)) : Json(value);
}

Json distanceJson(const SurfaceDistance& distance) {
  const auto point = [](const dvec3& place) { return Json::array({place.x, place.y, place.z}); };
  Json parts = Json::array();
  for (const auto& [name, most, place] : distance.parts)
    parts.push_back({{"name", name}, {"max", most}, {"at", point(place)}});
  return {{"max", distance.max},
          {"mean", distance.mean},
          {"at", distance.max > 0 ? point(distance.place) : Json()},
          {"parts", parts}};
}

}  // namespace

std::vector<Flag> toleranceFlags(std::string_view toleranceHelp) {
  return {{"--tolerance", "AMOUNT", toleranceHelp},
          {"--max-diff", "COUNT|PERCENT%", "How many pixels may differ by more (0)"},
          {"--exact", "", "Count edge noise too"},
          {"--ignore", "X,Y,W,H|MASK.png", "Leave out a rectangle, or what a mask paints; may be repeated"}};
}

Tolerance toleranceOf(const Arguments& arguments) {
  Tolerance tolerance{.exact = arguments.has("--exact")};
  if (const auto maxDiff = arguments.text("--max-diff")) tolerance.setMaxDiff(*maxDiff, {"--max-diff"});
  for (const std::string& text : arguments.all("--ignore")) {
    IgnoredRegion& region = tolerance.ignored.emplace_back(IgnoredRegion{text});
    if (region.rectangle({"--ignore"})) continue;
    region.mask = text;
    const InputFile isThere(region.mask);
  }
  return tolerance;
}

std::vector<Destination> reportsOf(const Arguments& arguments) {
  std::vector<Destination> outputs;
  for (const char* flag : {"--report", "--junit", "--summary"})
    outputs.push_back({arguments.text(flag).value_or(""), flag});
  return outputs;
}

void writeReports(const Report& report, const Arguments& arguments, Files& files, Console& console) {
  if (const auto path = arguments.text("--report")) files.write(*path, htmlReport(report));
  if (const auto path = arguments.text("--junit")) files.write(*path, junitReport(report));
  if (const auto path = arguments.text("--summary"))
    files.write(*path, summarySoFar(*path) + markdownSummary(report));
  if (!isUnderGithubActions()) return;
  const char* workspace = std::getenv("GITHUB_WORKSPACE");
  const std::vector<Destination> outputs = reportsOf(arguments);
  const bool isOutputTaken = arguments.has("--json") || arguments.text("--diff") == "-" ||
                             arguments.text("--output") == "-" ||
                             std::any_of(outputs.begin(), outputs.end(),
                                         [](const Destination& output) { return output.path == "-"; });
  for (const Verdict& verdict : report.verdicts) {
    if (verdict.isBad())
      console.workflowCommand(
          githubAnnotation(verdict, workspace != nullptr ? workspace : fs::current_path()), isOutputTaken);
  }
}

Json toJson(const Verdict& verdict) {
  Json json{{"name", verdict.name},
            {"status", verdict.statusName()},
            {"match", verdict.status == Verdict::Status::Passed},
            {"message", verdict.message},
            {"command", verdict.command},
            {"warnings", verdict.warnings}};
  if (verdict.distance) json["distance"] = distanceJson(*verdict.distance);
  if (!verdict.comparison) return json;
  const Comparison& c = *verdict.comparison;
  const auto pair = [](ivec2 v) { return Json::array({v.x, v.y}); };
  json["actual_size"] = pair(c.actualSize);
  json["expected_size"] = pair(c.expectedSize);
  if (!c.mismatch.empty()) return json;
  json["different_pixels"] = c.different;
  json["edge_noise_pixels"] = c.edgeNoise;
  json["ignored_pixels"] = c.ignored;
  json["max_difference"] = numberJson(c.largestDifference);
  json["mean_difference"] = c.meanDifference;
  json["worst_pixel"] = c.different > 0 ? pair(c.worstPixel) : Json();
  json["bounds"] = c.different > 0 ? Json{{"min", pair(c.firstCorner)}, {"max", pair(c.lastCorner)}} : Json();
  if (c.frame) json["frame"] = *c.frame;
  return json;
}

Json toJson(const Report& report) {
  using enum Verdict::Status;
  Json json{{"match", exitFor(report) == Exit::Done}, {"passed", report.count(Passed)},
            {"failed", report.count(Failed)},         {"errors", report.count(Error)},
            {"updated", report.count(Updated)},       {"cases", Json::array()}};
  for (const Verdict& verdict : report.verdicts) json["cases"].push_back(toJson(verdict));
  return json;
}

std::vector<std::string> toLines(const Report& report, bool quiet) {
  std::vector<std::string> lines;
  if (quiet && exitFor(report) == Exit::Done) return lines;
  for (const std::string& name : report.notCompared)
    lines.push_back(fmt::format("skipped {}: its kind is not compared", name));
  for (const Verdict& verdict : report.verdicts) {
    if (verdict.status != Verdict::Status::Passed)
      lines.push_back(fmt::format("{:8}{}: {}", verdict.statusName(), verdict.name, verdict.message));
  }
  lines.push_back(report.totals());
  return lines;
}

std::vector<std::string> toLines(const Verdict& verdict, bool quiet) {
  if (quiet && !verdict.isBad()) return {};
  return {fmt::format("{}: {}", verdict.isBad() ? "different" : "match", verdict.message)};
}

Exit exitFor(const Report& report) {
  if (report.count(Verdict::Status::Error) > 0) return Exit::BadInput;
  return report.count(Verdict::Status::Failed) > 0 ? Exit::ImagesDiffer : Exit::Done;
}

}  // namespace headlight::cli
