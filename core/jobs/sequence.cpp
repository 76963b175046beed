#include "core/jobs/sequence.h"

#include <deque>
#include <future>

#include "core/base/limits.h"
#include "core/base/parallel.h"
#include "core/image/animation/sequence_writer.h"
#include "core/scene/blank_picture.h"
#include "core/scene/idle_flags.h"

namespace headlight {
namespace {

int frameCount(const SequenceJob& job, const Scene& scene) {
  if (job.frames) return *job.frames;
  const double count = std::max(1.0, std::round(scene.duration * job.fps));
  if (count > limits::frames) {
    throw InputError(scene.where,
                     "{:g} seconds make {:g} frames, past the limit of {}; lower 'duration' or --fps",
                     scene.duration, count, limits::frames);
  }
  return static_cast<int>(count);
}

Image drawPreview(Renderer& renderer, Frame frame) {
  constexpr int side = 256;
  frame.settings.size = glm::max(frame.settings.size / ((largest(frame.settings.size) + side - 1) / side), 1);
  frame.camera.lens = frame.camera.lens.resized(frame.settings.size);
  frame.settings.samples = std::min(frame.settings.samples, 4);
  return renderer.render(frame);
}

/// Draws on this thread while others encode the frames before, and hands them to the writer in order.
void drawFrames(Renderer& renderer, const ShotList& shots, SequenceWriter& writer, Log& log) {
  const auto mostUnderWay = static_cast<size_t>(std::min(usableCores(), 4));
  std::deque<std::future<std::string>> encoding;
  size_t written = 0;
  const auto writeOldest = [&] {
    writer.append(written, encoding.front().get());
    encoding.pop_front();
    log.progress(++written, shots.size());
  };
  log.progress(0, shots.size());
  bool anyVisible = false;
  for (size_t index = 0; index < shots.size(); ++index) {
    const Frame frame = shots.frame(index);
    Image picture = renderer.render(frame);
    // One blank frame is no fault: a flat model is edge-on twice in an orbit.
    anyVisible = anyVisible || !isBlank(picture, frame.settings);
    if (index + 1 == shots.size() && !anyVisible)
      log.warn(shots.scene().where, "nothing is visible: {}", whyBlank(frame));
    encoding.push_back(std::async(
        std::launch::async, [&writer](const Image& image) { return writer.encode(image); },
        std::move(picture)));
    if (encoding.size() > mostUnderWay) writeOldest();
  }
  while (!encoding.empty()) writeOldest();
}

}  // namespace

JobResult renderSequence(Engine& engine, const SequenceJob& job, Files& files, Log& log) {
  const auto plan = [&](const Scene& scene) {
    constexpr int usualViews = 24;
    if (job.motion == Motion::Views) return viewShots(job.frames.value_or(usualViews), job.views);
    return sequenceShots(scene, frameCount(job, scene), job.motion == Motion::Orbit);
  };
  Assets assets(files, log);
  const std::unique_ptr<ShotList> shots = engine.load(job.scene, plan, assets);
  const Settings& settings = shots->scene().settings;
  const SequenceSpec spec{
      .output = job.output,
      .size = settings.size,
      .hasAlpha = settings.isTransparent(),
      .frames = shots->size(),
      .fps = job.fps,
      .preview = [&](size_t index) { return drawPreview(engine.renderer(), shots->frame(index)); }};

  const bool isOneFile = isAnimationFile(job.output);
  if (isOneFile && !job.dataSet.isPlain())
    throw InputError({job.output.string()}, "--pass and --cameras go beside single frames; give -o a folder");
  const std::vector<std::string> pictures =
      isOneFile ? std::vector{job.output.string()} : frameFileNames(spec);
  reserveDataSet(job.dataSet, pictures, files);

  JobResult result{.size = settings.size, .frames = shots->size()};
  result.idleFlags = idleOverrides(job.scene.overrides, *shots,
                                   {job.dataSet.color, !job.frames && job.motion != Motion::Views});
  if (job.dataSet.color) {
    const std::unique_ptr<SequenceWriter> writer = openSequence(spec, files, log);
    timed(log, "draw, encode and write", [&] { drawFrames(engine.renderer(), *shots, *writer, log); });
    writer->finish();
    result.outputs = pictures;
  }
  for (size_t i = 0; i < pictures.size() && job.dataSet.hasPasses(); ++i) {
    log.progress(i, pictures.size());
    writePasses(engine.renderer(), shots->frame(i), job.dataSet, pictures[i], files, result.outputs);
  }
  log.progress(pictures.size(), pictures.size());
  if (!isOneFile) noteStalePasses(job.dataSet, pictures[0], log);
  writeCameras(*shots, pictures, job.dataSet, files, result.outputs);
  return result;
}

}  // namespace headlight
