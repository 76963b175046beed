#include "core/jobs/still.h"

#include "core/base/text/strings.h"
#include "core/image/animation/sequence_writer.h"
#include "core/image/codecs/encode.h"
#include "core/image/codecs/png.h"
#include "core/scene/advice/blank_picture.h"

namespace headlight {
namespace {

/// Marks a PNG that a later run could mistake for a model's missing texture, or for a frame of a sequence.
std::string withMarks(std::string file, const fs::path& name, const Log& log) {
  if (!file.starts_with(pngSignature)) return file;
  if (!log.losses().empty()) file = withPngText(std::move(file), "Warning", incompleteMark);
  const std::string stem = name.stem().string();
  const bool endsInNumber = stem.size() >= 4 && std::all_of(stem.end() - 4, stem.end(), isDigit);
  return endsInNumber ? withPngText(std::move(file), frameKeyword, notAFrame) : file;
}

}  // namespace

void drawAovs(Engine& engine, const ShotList& shots, const DataSet& wanted,
              const std::vector<std::string>& pictures, ArrayFile& arrays, std::vector<std::string>& outputs,
              Log& log) {
  if (wanted.aovs.empty()) return;
  size_t blankCount = 0;
  for (size_t i = 0; i < shots.size(); ++i) {
    if (shots.size() > 1) log.progress(i, shots.size());
    Film film = engine.draw({shots.frame(i)}, {std::nullopt, wanted.aovs}, log);
    const std::vector<AovImage>& images = film.aovs();
    if (!wanted.color && std::all_of(images.begin(), images.end(), std::mem_fn(&AovImage::isBlank)))
      ++blankCount;
    if (i + 1 == shots.size()) reportBlankFrames(shots, blankCount, shots.size(), log);
    for (const AovImage& image : images) arrays.add(i, image);
    if (!pictures.empty()) writeAovs(images, shots.scene(), wanted, pictures[i], engine.files(), outputs);
  }
}

void checkStillName(const fs::path& output) {
  std::error_code error;
  if (output == "-" || hasStillEnding(output) || fs::is_other(output, error)) return;
  throw InputError(
      {output.string()},
      "a still is a .png, .jpg, .webp or .exr; end the name in one of them, or use '-' for standard output");
}

void saveStill(const Image& picture, const fs::path& output, std::optional<int> quality, Files& files,
               Log& log) {
  checkStillFormat(output, picture.size(), picture.hasAlpha);
  timed(log, "encode and write",
        [&] { files.write(output, withMarks(encodeStill(picture, output, quality), output, log)); });
}

JobResult renderStill(Engine& engine, const Request& request, Log& log) {
  const fs::path& output = request.output;
  const DataSet& dataSet = request.dataSet;
  Files& files = engine.files();
  if (!output.empty()) checkStillName(output);
  if (output == "-" && !dataSet.isPlain())
    throw InputError("--pass and --cameras go beside a file; name one with -o");
  if (!output.empty() && !request.chosenBelow) refuseUnwritable(output);
  Assets assets = engine.assets(log);
  const std::unique_ptr<ShotList> shots = engine.load(request, assets);
  const std::vector<std::string> pictures(output.empty() ? 0 : 1, output.string());
  const Settings& settings = shots->scene().settings;
  if (dataSet.color) checkStillFormat(output, settings.size, settings.isTransparent());
  reserveDataSet(*shots, dataSet, outputsOf(dataSet, pictures, request.chosenBelow), files);
  JobResult result{.size = settings.size};
  ArrayFile arrays(request, *shots, result.size, files);
  result.arrays = arrays.layouts();
  result.idleFlags = engine.idleFlags(request, *shots);
  if (dataSet.color) {
    const Film film =
        timed(log, "draw", [&] { return engine.draw(shots->take(0), {mediumFor(output)}, log); });
    const Image& picture = film.picture();
    reportBlankFrames(*shots, isBlank(picture, settings) ? 1 : 0, 1, log);
    arrays.add(0, picture);
    if (film.isLinear()) {
      timed(log, "encode and write", [&] { files.write(output, film.encodeExr(output)); });
    } else if (!output.empty()) {
      saveStill(picture, output, request.quality, files, log);
    }
    result.outputs = pictures;
  }
  drawAovs(engine, *shots, dataSet, pictures, arrays, result.outputs, log);
  if (!output.empty()) noteStalePasses(dataSet, output, log);
  writeCameras(*shots, pictures, dataSet, files, result.outputs);
  return result;
}

}  // namespace headlight
