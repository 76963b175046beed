#include "cli/rendering.h"

#include <nlohmann/json.hpp>

#include "cli/picture_flags.h"
#include "core/base/limits.h"
#include "core/base/parallel.h"
#include "core/base/system/environment_variables.h"
#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/base/text/suggestion.h"
#include "core/formats/formats.h"
#include "core/scene/advice/idle_flags.h"

namespace headlight::cli {

namespace {

std::vector<std::string> passNames() {
  std::vector<std::string> names = {"color"};
  for (const Aov& aov : aovTable) names.emplace_back(aov.name);
  return names;
}

Layout layoutOf(const Arguments& arguments) {
  const std::optional<std::string> name = arguments.text("--layout");
  if (!name) return Layout::None;
  if (!isOneOf(lowered(*name), "colmap nerf"))
    throw InputError({"--layout"}, "{} is not a layout; {}", quote(*name),
                     suggestion(*name, {"colmap", "nerf"}));
  return lowered(*name) == "colmap" ? Layout::Colmap : Layout::Nerf;
}

DataSet dataSetOf(const Arguments& arguments) {
  DataSet wanted{.color = !arguments.has("--pass"), .camerasForNerf = arguments.has("--nerf")};
  if (!arguments.has("--pass")) return wanted;
  const std::vector<std::string> names = passNames();
  const std::vector<std::string> passes = splitList(joined(arguments.all("--pass"), ","));
  for (const std::string& pass : passes) {
    if (std::count(names.begin(), names.end(), pass) == 0)
      throw InputError({"--pass"}, "{} is not a pass; {}", quote(pass), suggestion(pass, names));
  }
  wanted.color = std::count(passes.begin(), passes.end(), "color") > 0;
  for (const Aov& aov : aovTable) {
    if (std::count(passes.begin(), passes.end(), aov.name) > 0) wanted.aovs.push_back(&aov);
  }
  return wanted;
}

Turn turnOf(const Arguments& arguments) {
  Turn turn{.bounces = arguments.has("--bounce")};
  turn.degrees = arguments.number("--turn", -1e6, 1e6).value_or(turn.degrees);
  if (!arguments.has("--spin") && !arguments.has("--axis")) return turn;
  const std::string axis = lowered(arguments.text("--axis").value_or("y"));
  if (!isOneOf(axis, "x y z"))
    throw InputError({"--axis"}, "{} is not an axis; use x, y or z, and a negative --turn for the other way",
                     quote(axis));
  turn.spinAxis = axis[0] - 'x';
  return turn;
}

/// A flag's value, or else that of its environment variable, as `parse(text, source)` reads it.
template <typename Parse>
auto flagOrVariable(const Arguments& arguments, const char* flag, const char* name, const Parse& parse) {
  if (const auto text = arguments.text(flag)) return parse(*text, flag);
  const std::string variable = environmentValue(name);
  return parse(variable.empty() ? "auto" : variable, name);
}

}  // namespace

Flag passFlag() {
  static const std::string value = joined(passNames(), ",");
  return {"--pass", value, "What to write: X.png, and beside it X.depth.npy, X.normal.png and so on (color)"};
}

Request requestOf(Mode mode, const Arguments& arguments) {
  Request request{.mode = mode};
  request.scene = sceneRequest(arguments.operands[0], arguments);
  request.time = arguments.number("--time", -1e9, 1e9);
  request.views = {arguments.has("--hemisphere"), arguments.whole("--seed", 0, INT32_MAX).value_or(0)};
  request.frames = arguments.whole("--frames", 1, limits::frames);
  request.fps = arguments.number("--fps", limits::slowestFps, limits::fastestFps);
  request.turn = turnOf(arguments);
  request.quality = arguments.whole("--quality", 1, 100);
  if (mode != Mode::Render) request.columns = arguments.whole("--columns", 1, limits::frames);
  request.dataSet = dataSetOf(arguments);
  if (mode != Mode::Render) request.dataSet.layout = layoutOf(arguments);
  if (request.dataSet.layout != Layout::None && !request.dataSet.color)
    throw InputError({"--layout"}, "a layout needs the colour pictures; add color to --pass");
  if (mode == Mode::Views) request.fromCameras = arguments.text("--from-cameras");
  return request;
}

gl::DeviceChoice deviceChoice(const Arguments& arguments) {
  return flagOrVariable(arguments, "--device", "HEADLIGHT_DEVICE", gl::DeviceChoice::parse);
}

Rasterizer rasterizerOf(const Arguments& arguments) {
  return flagOrVariable(arguments, "--rasterizer", "HEADLIGHT_RASTERIZER", parseRasterizer);
}

Confinement confinementOf(const Arguments& arguments) {
  const std::optional<std::string> folder = arguments.text("--confine");
  return folder ? Confinement(*folder) : Confinement();
}

Files filesFor(const Arguments& arguments) {
  Files files(confinementOf(arguments));
  files.overwrites = arguments.has(overwriteFlag.name);
  return files;
}

Engine& engineFor(const Arguments& arguments, int processes, size_t number) {
  static Engine engine = [&] {
    gl::DeviceChoice device = deviceChoice(arguments);
    device.turn = number;
    shareCoresAmong(processes);
    // Mesa would start a thread for each core of the host, whatever a container's quota or the other
    // processes.
    gl::prepareDrivers(device, usableCores());
    return Engine(device, rasterizerOf(arguments), confinementOf(arguments));
  }();
  engine.files().overwrites = arguments.has(overwriteFlag.name);
  return engine;
}

std::vector<FlagGroup> renderingFlags(std::vector<Flag> own) {
  own.insert(own.end(), {overwriteFlag, deviceFlag, rasterizerFlag, confineFlag});
  FlagGroup reporting = reportingFlags();
  reporting.flags.push_back(lenientFlag);
  return {{"Output", std::move(own)}, pictureFlags(), reporting};
}

Destination outputOf(const Arguments& arguments, std::string_view ending) {
  const std::string output =
      arguments.text("--output").value_or(outputStem(arguments.operands[0]).append(ending));
  if (output.empty() && arguments.has("--output"))
    throw InputError({"--output"}, "the name is empty; give a path");
  if (output == "-" && arguments.has("--json"))
    throw InputError("--json and '-o -' both need standard output; drop one");
  if (output == "-" && isatty(STDOUT_FILENO) != 0)
    throw InputError("'-o -' would write a PNG to the terminal; redirect or pipe it");
  return {output, "-o", arguments.has("--output") ? std::nullopt : std::optional(fs::path())};
}

void noteIdle(const Arguments& arguments, std::string_view flag, std::string_view reason, Log& log) {
  if (arguments.has(flag)) log.note({}, "{}", idleFlagNote(flag, reason));
}

void noteIdleQuality(const Arguments& arguments, const fs::path& output, Log& log) {
  if (!isOneOf(endingOf(output), ".jpg .jpeg .webp .html .mp4 .webm"))
    noteIdle(arguments, "--quality", "only JPEG, WebP and video have one", log);
}

Exit reportPicture(Json json, const std::vector<std::string>& lines, Console& console) {
  const std::vector<std::string> losses = console.log().losses();
  if (!losses.empty()) json["incomplete"] = losses;
  console.result(std::move(json), lines);
  return console.statusOfPictures(!losses.empty());
}

Exit reportJob(const JobResult& result, const Arguments& arguments, const fs::path& output,
               Console& console) {
  for (const std::string& note : result.idleFlags) console.log().note({}, "{}", note);
  std::vector<std::string> lines = result.frames == 1 ? result.outputs : std::vector{output.string()};
  if (console.isQuiet() || output == "-") lines.clear();
  Json json{{"input", arguments.operands[0]}, {"output", output.string()}, {"outputs", result.outputs},
            {"width", result.size.x},         {"height", result.size.y},   {"frames", result.frames}};
  for (const ArrayLayout& array : result.arrays) {
    Json& entry = json["arrays"][std::string(array.pass)];
    entry = {{"dtype", array.type}, {"shape", array.shape}, {"offset", array.offset}};
    if (!array.names.empty()) entry["names"] = array.names;
  }
  if (!result.arrays.empty() && result.fps) json["fps"] = *result.fps;
  return reportPicture(json, lines, console);
}

}  // namespace headlight::cli
