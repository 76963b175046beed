// The commands whose frames follow the scene's time.
#include "cli/picture_flags.h"
#include "cli/rendering.h"
#include "core/base/limits.h"
#include "core/jobs/sequence.h"

namespace headlight::cli {
namespace {

template <bool orbits>
Exit runSequence(const Arguments& arguments, Console& console) {
  const SequenceJob job{.scene = sceneRequest(arguments.operands[0], arguments),
                        .orbits = orbits,
                        .frames = arguments.whole("--frames", 1, limits::frames),
                        .fps = arguments.number("--fps", 0.01, 1000).value_or(SequenceJob().fps),
                        .output = outputPath(arguments, "")};
  Studio studio(deviceChoice(arguments));
  reportJob(renderSequence(studio, job, console.log()), arguments, job.output, console);
  return Exit::Done;
}

std::vector<FlagGroup> sequenceFlags() {
  return renderingFlags({{"--output", "PATH", "A folder or a pattern like out/f{frame}.png (NAME/)", "-o"},
                         {"--frames", "N", "The number of frames (the scene's duration, 4 s, times --fps)"},
                         {"--fps", "F", "Frames a second (30)"}});
}

}  // namespace

Command orbitCommand() {
  return {.name = "orbit",
          .summary = "Circle the target once while the scene's time runs: a turntable",
          .operands = {"INPUT"},
          .groups = sequenceFlags(),
          .examples = {"headlight orbit teapot.obj --frames 36", "headlight orbit teapot.obj --elevation 35 -o 'turn/f{frame}.png'"},
          .run = runSequence<true>};
}

}  // namespace headlight::cli
