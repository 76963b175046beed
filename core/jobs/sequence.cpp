#include "core/jobs/sequence.h"

#include <deque>

#include "core/base/background_task.h"
#include "core/base/parallel.h"
#include "core/data_set/earlier_run.h"
#include "core/data_set/layout.h"
#include "core/image/animation/sequence_writer.h"
#include "core/jobs/still.h"
#include "core/scene/advice/blank_picture.h"

namespace headlight {
namespace {

Image drawPreview(Engine& engine, Take take, Log& log) {
  constexpr int side = 256;
  Frame& frame = take.frame;
  frame.settings.size = glm::max(frame.settings.size / ((largest(frame.settings.size) + side - 1) / side), 1);
  frame.camera.lens = frame.camera.lens.resized(frame.settings.size);
  frame.settings.samples = std::min(frame.settings.samples, 4);
  frame.settings.hasOwnSamples = true;
  return engine.draw(take, log);
}

/// Draws on this thread while others encode the frames before, and hands them to the writer, if any, in
/// order.
void drawFrames(Engine& engine, const ShotList& shots, const fs::path& output, SequenceWriter* writer,
                ArrayFile& arrays, LayoutWriter& layout, Log& log) {
  const auto mostUnderWay = static_cast<size_t>(std::min(usableCores(), 4));
  std::deque<BackgroundTask<std::string>> encoding;
  size_t written = 0;
  const auto writeOldest = [&] {
    writer->append(written, encoding.front().get());
    encoding.pop_front();
    log.progress(++written, shots.size());
  };
  log.progress(0, shots.size());
  size_t blankCount = 0;
  for (size_t index = 0; index < shots.size(); ++index) {
    FilmSpec spec{mediumFor(output)};
    if (layout.wantsPointsOf(index)) spec.aovs = {aovNamed("position")};
    Film film = engine.draw(shots.take(index), spec, log);
    if (isBlank(film.picture(), shots.scene().settings)) ++blankCount;
    if (index + 1 == shots.size()) reportBlankFrames(shots, blankCount, shots.size(), log);
    if (!spec.aovs.empty()) layout.addPoints(index, film.picture(), film.aovs()[0]);
    arrays.add(index, film.picture());
    if (writer == nullptr) continue;
    encoding.emplace_back([writer, &output, film = std::move(film)] {
      return film.isLinear() ? film.encodeExr(output) : writer->encode(film.picture());
    });
    if (encoding.size() > mostUnderWay) writeOldest();
  }
  while (!encoding.empty()) writeOldest();
}

/// Returns the largest of the frames' sizes. Throws InputError if they differ and must go into one file.
ivec2 frameSize(const ShotList& shots, const Request& request) {
  const ivec2 usual = shots.scene().settings.size;
  if (!shots.shot(0).camera) return usual;
  ivec2 most(0);
  for (size_t i = 0; i < shots.size(); ++i) {
    const ivec2 own = shots.shot(i).camera->intrinsics.size.value_or(usual);
    if (i > 0 && own != most && (request.makesOneFileAt(request.output) || !request.arrays.empty()))
      throw InputError({request.output.string()},
                       "the cameras differ in size, which its frames cannot; give -o a folder");
    most = glm::max(most, own);
  }
  return most;
}

std::vector<std::string> cameraNamesOf(const ShotList& shots) {
  std::vector<std::string> names;
  for (size_t i = 0; i < shots.size() && shots.shot(i).camera; ++i)
    names.push_back(shots.shot(i).camera->name);
  return names;
}

}  // namespace

void checkSequenceOutput(const Request& request) {
  const bool isOneFile = request.makesOneFileAt(request.output);
  if (request.dataSet.layout != Layout::None && (isOneFile || isFramePattern(request.output)))
    throw InputError({request.output.string()}, "--layout names the frames itself; give -o a folder");
  if (isOneFile && !request.dataSet.isPlain())
    throw InputError({request.output.string()},
                     "--pass and --cameras go beside single frames; give -o a folder");
}

JobResult renderSequence(Engine& engine, const Request& request, Log& log) {
  Files& files = engine.files();
  const bool isOneFile = request.makesOneFileAt(request.output);
  const bool writesFiles = !request.output.empty();
  if (writesFiles && !request.chosenBelow)
    refuseUnwritable(isOneFile ? request.output : request.output.parent_path() / "{frame}");
  Assets assets = engine.assets(log);
  const std::unique_ptr<ShotList> shots = engine.load(request, assets);
  checkSequenceOutput(request);
  const Settings& settings = shots->scene().settings;
  DataSet dataSet = request.dataSet;
  dataSet.folder = withoutFrameEscapes(request.output.string());
  LayoutWriter layout(dataSet, *shots, log);
  const SequenceSpec spec{
      .output = request.output,
      .names = layout.frameNames(),
      .cameraNames = cameraNamesOf(*shots),
      .size = frameSize(*shots, request),
      .hasAlpha = settings.isTransparent(),
      .background = toPixel(vec4(vec3(settings.background), settings.isTransparent() ? 0 : 1)),
      .frames = shots->size(),
      .fps = frameRate(request, shots->scene()),
      .quality = request.quality,
      .columns = request.columns,
      .loops =
          request.mode != Mode::Orbit || request.turn.bounces || std::fmod(request.turn.degrees, 360) == 0,
      .turnsRight = request.mode != Mode::Orbit || request.turn.degrees < 0,
      .preview = [&](size_t index) { return drawPreview(engine, shots->take(index), log); }};

  const bool writesFrames = writesFiles && !isOneFile;
  std::vector<std::string> pictures;
  if (writesFiles) pictures = isOneFile ? std::vector{request.output.string()} : frameFileNames(spec);
  std::optional<fs::path> chosenBelow = request.chosenBelow;
  if (writesFrames && !chosenBelow) chosenBelow = fs::path(frameAffixes(spec).first).parent_path();
  std::vector<Destination> outputs = outputsOf(dataSet, pictures, chosenBelow);
  std::ranges::move(layout.outputs(chosenBelow.value_or(""), files), std::back_inserter(outputs));
  reserveDataSet(*shots, dataSet, outputs, files);

  JobResult result{.size = settings.size, .frames = shots->size(), .fps = spec.fps};
  ArrayFile arrays(request, *shots, spec.size, files);
  result.arrays = arrays.layouts();
  result.idleFlags = engine.idleFlags(request, *shots);
  if (writesFrames)
    files.beforeFirstWrite.emplace_back([&] { removeEarlierRun(spec, dataSet, outputs, files, log); });
  if (dataSet.color) {
    const std::unique_ptr<SequenceWriter> writer = writesFiles ? openSequence(spec, files, log) : nullptr;
    timed(log, "draw, encode and write",
          [&] { drawFrames(engine, *shots, request.output, writer.get(), arrays, layout, log); });
    if (writer) writer->finish();
    result.outputs = pictures;
  }
  drawAovs(engine, *shots, dataSet, pictures, arrays, result.outputs, log);
  log.progress(pictures.size(), pictures.size());
  if (writesFrames) noteStalePasses(dataSet, pictures[0], log);
  writeCameras(*shots, pictures, dataSet, files, result.outputs);
  layout.write(pictures, files, result.outputs);
  return result;
}

}  // namespace headlight
