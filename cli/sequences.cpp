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
  return renderingFlags(
      {{"--output", "PATH", "A folder, a pattern like f{frame}.png, or a .gif .apng .webp .mp4 .webm (NAME/)",
        "-o"},
       {"--frames", "N", "The number of frames (the scene's duration, 4 s, times --fps)"},
       {"--fps", "F", "Frames a second (30)"}});
}

}  // namespace

Command orbitCommand() {
  return {.name = "orbit",
          .summary = "Circle the target once while the scene's time runs: a turntable",
          .operands = {"INPUT"},
          .groups = sequenceFlags(),
          .examples = {"headlight orbit teapot.obj --size 512 -o teapot.gif",
                       "headlight orbit teapot.obj --frames 36",
                       "headlight orbit teapot.obj --elevation 35 -o 'turn/f{frame}.png'"},
          .run = runSequence<true>};
}

Command animateCommand() {
  return {.name = "animate",
          .summary = "Let the scene's time run, with the camera as the scene has it",
          .operands = {"INPUT"},
          .groups = sequenceFlags(),
          .examples = {"headlight animate scene.yaml -o scene.mp4",
                       "headlight animate teapot.obj --set 'objects.0.rotation=[0,90*t,0]' --background "
                       "transparent -o spin.webp"},
          .run = runSequence<false>};
}

}  // namespace headlight::cli
