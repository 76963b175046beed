#include "cli/commands/drawing.h"

#include "core/base/text/strings.h"
#include "core/image/animation/sequence_writer.h"

namespace headlight::cli {
namespace {

template <Mode mode>
Exit runMode(const Arguments& arguments, Console& console) {
  std::error_code error;
  if (fs::is_directory(arguments.operands[0], error)) {
    throw InputError({arguments.operands[0]},
                     "this is a folder; name a file in it, or draw them all with 'headlight batch'");
  }
  const fs::path output = outputPath(arguments, mode == Mode::Render ? ".png" : "/");
  const bool isNamedByInput = mode != Mode::Render && !arguments.has("--output");
  Request request = requestOf(mode, arguments);
  request.output = isNamedByInput ? withLiteralFrame(output.string()) : output.string();
  request.dataSet.cameras = arguments.text("--cameras").value_or("");
  noteIdleModeFlags(mode, arguments, output, console.log());
  reportJob(engineFor(arguments).run(request, console.log()), arguments, output, console);
  return Exit::Done;
}

std::vector<FlagGroup> flagsWithOutput(Mode mode) {
  constexpr Flag sequenceOutput{
      "--output", "PATH", "A folder, a pattern like f{frame}.png, or a .gif .apng .webp .mp4 .webm (NAME/)",
      "-o"};
  std::vector<Flag> flags = modeFlags(mode);
  flags.insert(flags.begin(), mode == Mode::Render ? stillOutputFlag : sequenceOutput);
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
    flags.push_back({"--fps", "F", "Frames a second (30)"});
  }
  if (mode == Mode::Views) {
    flags.push_back({"--hemisphere", "", "Views from above the horizon only"});
    flags.push_back({"--seed", "N", "Picks another set of views, just as even (0)"});
  }
  flags.push_back(passFlag());
  flags.push_back({"--cameras", "FILE", "Write the cameras as nerfstudio's transforms.json"});
  flags.push_back({"--nerf", "", "In that file, leave '.png' off the paths, as NeRF's loader wants"});
  return flags;
}

void noteIdleModeFlags(Mode mode, const Arguments& arguments, const fs::path& output, Log& log) {
  const std::vector<Flag> own = modeFlags(mode);
  for (const Flag& flag : modeFlags(Mode::Views)) {
    const auto isIt = [&](const Flag& other) { return other.name == flag.name; };
    if (std::none_of(own.begin(), own.end(), isIt))
      noteIdle(arguments, flag.name, "it is for another --mode", log);
  }
  if (mode != Mode::Render && !isAnimationFile(output) && (mode == Mode::Views || arguments.has("--frames")))
    noteIdle(arguments, "--fps", "the frames are single files, and it does not set their number here", log);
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
          .summary = "Draw from cameras spread evenly over a sphere",
          .operands = {"INPUT"},
          .groups = flagsWithOutput(Mode::Views),
          .examples =
              {"headlight views teapot.obj --normalize --pass color,depth --cameras teapot/transforms.json"},
          .run = runMode<Mode::Views>};
}

}  // namespace headlight::cli
