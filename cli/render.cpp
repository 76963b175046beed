#include "cli/rendering.h"

namespace headlight::cli {
namespace {

Exit runRender(const Arguments& arguments, Console& console) {
  const fs::path output = outputPath(arguments, ".png");
  Studio studio(deviceChoice(arguments));
  reportJob(renderStill(studio, stillOf(arguments), output, console.log()), arguments, output, console);
  return Exit::Done;
}

}  // namespace

Command renderCommand() {
  return {.name = "render",
          .summary = "Draw one still",
          .operands = {"INPUT"},
          .groups = renderingFlags({stillOutputFlag, timeFlag}),
          .examples = {"headlight render teapot.obj",
                       "headlight render teapot.obj --size 1280x720 --background transparent -o teapot.png",
                       "headlight render scene.yaml --shading toon --set lights.0.color=orange"},
          .run = runRender};
}

}  // namespace headlight::cli
