#include "cli/commands/drawing.h"

#include "core/base/text/strings.h"
#include "core/image/animation/sequence_writer.h"

namespace headlight::cli {
namespace {

template <Mode mode>
Exit runMode(const Arguments& arguments, Console& console) {
  std::error_code error;
  if (!arguments.sceneText && fs::is_directory(arguments.operands[0], error)) {
    throw InputError({arguments.operands[0]},
                     "this is a folder; name a file in it, or draw them all with 'headlight batch'");
  }
  Request request = requestOf(mode, arguments);
  const bool isOnePicture = mode == Mode::Render || request.columns;
  request.arrays = arguments.arrays;
  const bool writesFiles = request.arrays.empty() || arguments.has("--output");
  for (const char* flag : {"--cameras", "--layout", "--columns"}) {
    if (!writesFiles && arguments.has(flag))
      throw InputError({flag}, "this flag is about files, and only arrays are asked for; give an output");
  }
  const Destination destination =
      writesFiles ? outputOf(arguments, isOnePicture ? ".png" : "/") : Destination();
  const fs::path& output = destination.path;
  request.chosenBelow = destination.chosenBelow;
  const bool isNamedByInput = !isOnePicture && !arguments.has("--output");
  request.output = isNamedByInput ? withLiteralFrame(output.string()) : output.string();
  request.dataSet.cameras = arguments.text("--cameras").value_or("");
  if (request.columns) checkSpriteSheetName(output);
  noteIdleModeFlags(request, arguments, console.log());
  return reportJob(engineFor(arguments).run(request, console.log()), arguments, output, console);
}

std::vector<FlagGroup> flagsWithOutput(Mode mode) {
  constexpr Flag stillOutput{"--output", "PATH",
                             "A .png, .jpg, .webp or .exr, or - for standard output (NAME.png)", "-o"};
  constexpr Flag sequenceOutput{
      "--output", "PATH",
      "A folder, a pattern like f{frame}.png, or a .gif .apng .webp .mp4 .webm .html (NAME/)", "-o"};
  std::vector<Flag> flags = modeFlags(mode);
  flags.insert(flags.begin(), mode == Mode::Render ? stillOutput : sequenceOutput);
  return renderingFlags(flags);
}

}  // namespace

std::vector<Flag> modeFlags(Mode mode) {
  std::vector<Flag> flags;
  if (mode == Mode::Render || mode == Mode::Views) flags.push_back(timeFlag);
  if (mode != Mode::Render) {
    flags.push_back({"--frames", "N",
                     mode == Mode::Views ? "The number of frames (24 for views, else --duration times --fps)"
                                         : "The number of frames (--duration times --fps: 120)"});
    flags.push_back({"--fps", "F", "Frames a second (30, or --frames over --duration)"});
    flags.push_back(
        {"--columns", "N", "Write one sprite sheet with N frames in a row, as a .png, .webp or .jpg"});
  }
  if (mode == Mode::Orbit) {
    flags.push_back({"--turn", "DEG", "How far it turns; negative is the other way (360)"});
    flags.push_back({"--bounce", "", "Turn there and back"});
    flags.push_back({"--spin", "", "Turn the model, and leave the camera and the lights where they are"});
    flags.push_back({"--axis", "x|y|z", "The axis that it spins about, with y up (y)"});
  }
  if (mode == Mode::Views) {
    flags.push_back({"--hemisphere", "", "Views from above the horizon only"});
    flags.push_back({"--seed", "N", "Picks another set of views, just as even (0)"});
    flags.push_back(
        {"--from-cameras", "PATH", "Draw the cameras of a transforms.json or of a COLMAP model's folder"});
  }
  flags.push_back(qualityFlag);
  flags.push_back(passFlag());
  flags.push_back({"--cameras", "FILE", "Write the cameras as nerfstudio's transforms.json"});
  flags.push_back({"--nerf", "", "In that file, leave '.png' off the paths, as NeRF's loader wants"});
  if (mode != Mode::Render)
    flags.push_back({"--layout", "colmap|nerf", "Write the folder as a data set that a trainer can read"});
  return flags;
}

std::vector<Flag> flagsOfAllModes() {
  std::vector<Flag> flags = modeFlags(Mode::Views);
  for (const Flag& flag : modeFlags(Mode::Orbit)) {
    if (!hasFlag(flags, flag.name)) flags.push_back(flag);
  }
  return flags;
}

void noteIdleModeFlags(const Request& request, const Arguments& arguments, Log& log) {
  const Mode mode = request.mode;
  const std::vector<Flag> own = modeFlags(mode);
  for (const Flag& flag : flagsOfAllModes()) {
    if (!hasFlag(own, flag.name)) noteIdle(arguments, flag.name, "it is for another --mode", log);
  }
  if (mode != Mode::Render && !request.hasFrameRate() && (mode == Mode::Views || request.frames))
    noteIdle(arguments, "--fps", "the frames are not played, and it does not set their number here", log);
  for (const char* flag : {"--frames", "--hemisphere", "--seed"}) {
    if (request.fromCameras) noteIdle(arguments, flag, "the cameras come from --from-cameras", log);
  }
  noteIdleQuality(arguments, request.output, log);
  if (!arguments.has("--cameras")) noteIdle(arguments, "--nerf", "there is no --cameras", log);
}

Command renderCommand() {
  return {.name = "render",
          .summary = "Draw one still",
          .operands = {"INPUT"},
          .groups = flagsWithOutput(Mode::Render),
          .examples =
              {"headlight render teapot.obj",
               "headlight render teapot.obj --size 1280x720 --background transparent --ground -o teapot.png",
               "headlight render scene.yaml --shading toon --set lights.0.color=orange"},
          .run = runMode<Mode::Render>};
}

Command orbitCommand() {
  return {.name = "orbit",
          .summary = "Circle the target once while the scene's time runs: a turntable",
          .operands = {"INPUT"},
          .groups = flagsWithOutput(Mode::Orbit),
          .examples = {"headlight orbit teapot.obj --size 512 -o teapot.gif",
                       "headlight orbit teapot.obj --spin --turn 90 --bounce --quality 75 -o teapot.webp",
                       "headlight orbit teapot.obj --frames 36 -o 'turn/f{frame}.png'"},
          .run = runMode<Mode::Orbit>};
}

Command animateCommand() {
  return {.name = "animate",
          .summary = "Let the scene's time run, with the camera as the scene has it",
          .operands = {"INPUT"},
          .groups = flagsWithOutput(Mode::Animate),
          .examples = {"headlight animate scene.yaml -o scene.mp4",
                       "headlight animate teapot.obj --set 'objects.0.rotation=[0,90*t,0]' -o spin.webp"},
          .run = runMode<Mode::Animate>};
}

Command viewsCommand() {
  return {.name = "views",
          .summary = "Draw from cameras spread evenly over a sphere, or from a data set's",
          .operands = {"INPUT"},
          .groups = flagsWithOutput(Mode::Views),
          .examples =
              {"headlight views teapot.obj --normalize --pass color,depth --cameras teapot/transforms.json",
               "headlight views teapot.obj --frames 40 --size 400 --layout colmap -o capture",
               "headlight views teapot.obj --from-cameras capture/sparse/0 -o again"},
          .run = runMode<Mode::Views>};
}

}  // namespace headlight::cli
