#include <nlohmann/json.hpp>

#include "cli/console.h"
#include "cli/picture_flags.h"
#include "core/base/strings.h"
#include "core/jobs/summary.h"

namespace headlight::cli {
namespace {

/// Positions are floats about the model's own centre, so digits finer than that are noise.
dvec3 withoutNoise(dvec3 point, const Bounds& bounds) {
  const double size = largest(bounds.size());
  for (int axis = 0; axis < 3; ++axis) {
    const double magnitude = std::abs(point[axis]);
    const double extraDigits = size > 0 && magnitude > size ? std::log10(magnitude / size) : 0;
    point[axis] =
        parseNumber(fmt::format("{:.{}g}", point[axis], 7 + static_cast<int>(extraDigits))).value_or(0) + 0.0;
  }
  return point;
}

Exit runInfo(const Arguments& arguments, Console& console) {
  const Summary summary = summarize(sceneRequest(arguments.operands[0], arguments), console.log());
  Json json{{"objects", summary.objects},  {"triangles", summary.triangles}, {"lines", summary.lines},
            {"points", summary.points},    {"vertices", summary.vertices},   {"materials", summary.materials},
            {"textures", summary.textures}};
  std::string text;
  for (const auto& [name, count] : json.items()) text += fmt::format("{:11}{}\n", name, count.get<size_t>());

  const Bounds bounds = summary.bounds.empty() ? Bounds{dvec3(0), dvec3(0)} : summary.bounds;
  const dvec3 min = withoutNoise(bounds.min, bounds);
  const dvec3 max = withoutNoise(bounds.max, bounds);
  text +=
      fmt::format("{:11}({}, {}, {}) to ({}, {}, {})\n", "bounds", min.x, min.y, min.z, max.x, max.y, max.z);
  json["bounds"] = {{"min", {min.x, min.y, min.z}}, {"max", {max.x, max.y, max.z}}};
  json["input"] = arguments.operands[0];
  console.result(json, text);
  return Exit::Done;
}

}  // namespace

Command infoCommand() {
  return {.name = "info",
          .summary = "Say what was read, without drawing",
          .operands = {"INPUT"},
          .groups = {pictureFlags(), reportingFlags()},
          .examples = {"headlight info teapot.obj", "headlight info scene.yaml --json"},
          .run = runInfo};
}

}  // namespace headlight::cli
