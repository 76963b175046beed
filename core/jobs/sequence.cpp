#include "core/jobs/sequence.h"

#include <atomic>
#include <condition_variable>
#include <thread>

#include "core/base/limits.h"
#include "core/image/sequence_writer.h"
#include "core/scene/visibility.h"

namespace headlight {
namespace {

int frameCount(const SequenceJob& job, const Scene& scene) {
  if (job.frames) return *job.frames;
  const double count = std::max(1.0, std::round(scene.duration * job.fps));
  if (count > limits::frames) {
    throw InputError(scene.where, "{:g} seconds make {:g} frames, past the limit of {}; lower 'duration' or --fps",
                     scene.duration, count, limits::frames);
  }
  return static_cast<int>(count);
}

/// Each thread has its own targets and its own copy of the meshes, so large ones get fewer threads.
size_t threadsFor(const SequenceJob& job, const Take& take) {
  size_t vertices = 0;
  for (const Draw& draw : take.frame(0).draws) vertices += draw.mesh->positions.size();
  const ivec2 size = take.scene().settings.size;
  const double bytesEach = 50e6 + 48.0 * static_cast<double>(vertices) + 8.0 * size.x * size.y;
  const auto affordable = static_cast<size_t>(std::max(1.0, 500e6 / bytesEach));
  return std::min({static_cast<size_t>(job.threads), take.size(), affordable});
}

/// Threads draw and encode frames side by side, and hand them to the writer in order.
class FrameLine {
 public:
  FrameLine(const Take& take, SequenceWriter& writer, Log& log) : take_(take), writer_(writer), log_(log) {}

  void run(Studio& studio, size_t threads) {
    {
      std::vector<std::jthread> helpers;
      for (size_t i = 1; i < threads; ++i) helpers.emplace_back([&, &context = studio.context()] { help(context); });
      guarded([&] { work(studio.renderer()); });
    }
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  void help(const gl::Context& first) {
    guarded([&] {
      const std::unique_ptr<gl::Context> context = first.sibling();
      Renderer renderer;
      work(renderer);
    });
  }

  void guarded(const std::function<void()>& task) {
    try {
      task();
    } catch (...) {
      const std::scoped_lock lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
      turn_.notify_all();
    }
  }

  void work(Renderer& renderer) {
    for (size_t index = next_++; index < take_.size(); index = next_++) {
      const Frame frame = take_.frame(index);
      const Image picture = renderer.render(frame);
      if (!isBlank(picture, frame.settings)) anyVisible_ = true;
      const std::string encoded = writer_.encode(picture);

      std::unique_lock lock(mutex_);
      turn_.wait(lock, [&] { return written_ == index || failure_; });
      if (failure_) return;
      // One blank frame is no fault: a flat model is edge-on twice in an orbit.
      if (index + 1 == take_.size() && !anyVisible_) log_.warn(take_.scene().where, "nothing is visible: {}", whyBlank(frame));
      writer_.append(index, encoded);
      log_.progress(++written_, take_.size());
      turn_.notify_all();
    }
  }

  const Take& take_;
  SequenceWriter& writer_;
  Log& log_;
  std::atomic<size_t> next_ = 0;
  std::atomic<bool> anyVisible_ = false;
  std::mutex mutex_;
  std::condition_variable turn_;
  size_t written_ = 0;
  std::exception_ptr failure_;
};

}  // namespace

JobResult renderSequence(Studio& studio, const SequenceJob& job, Log& log) {
  const auto plan = [&](const Scene& scene) { return sequenceShots(scene, frameCount(job, scene), job.orbits); };
  const std::unique_ptr<Take> take = studio.load(job.scene, plan, log);
  const Settings& settings = take->scene().settings;
  const std::unique_ptr<SequenceWriter> writer =
      openSequence({.output = job.output, .size = settings.size, .hasAlpha = settings.isTransparent(), .frames = take->size(),
                    .fps = job.fps, .preview = [&](size_t index) { return studio.renderer().render(take->frame(index)); }},
                   log);
  log.progress(0, take->size());
  timed(log, "draw, encode and write", [&] { FrameLine(*take, *writer, log).run(studio, threadsFor(job, *take)); });
  return {.outputs = writer->finish(), .size = settings.size, .frames = take->size()};
}

}  // namespace headlight
