#include "cli/picture_flags.h"
#include "cli/rendering.h"
#include "core/jobs/still.h"

namespace headlight::cli {
namespace {

Exit runRender(const Arguments& arguments, Console& console) {
  const StillJob job{.scene = sceneRequest(arguments.operands[0], arguments),
                     .time = arguments.number("--time", -1e9, 1e9).value_or(0),
                     .output = outputPath(arguments, ".png")};
  Studio studio(deviceChoice(arguments));
  reportJob(renderStill(studio, job, console.log()), arguments, job.output, console);
  return Exit::Done;
}

}  // namespace

Command renderCommand() {
  return {.name = "render",
          .summary = "Draw one still",
          .operands = {"INPUT"},
          .groups = renderingFlags({{"--output", "PATH", "A .png or .jpg, or - for standard output (NAME.png)", "-o"},
                                    {"--time", "T", "The moment to show, in seconds (0)"}}),
          .examples = {"headlight render teapot.obj",
                       "headlight render teapot.obj --size 1280x720 --background transparent -o teapot.png",
                       "headlight render scene.yaml --shading toon --set lights.0.color=orange"},
          .run = runRender};
}

}  // namespace headlight::cli
