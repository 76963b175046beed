#include "core/jobs/still.h"

#include "core/image/codecs/encode.h"
#include "core/scene/blank_picture.h"

namespace headlight {

Image drawStill(Engine& engine, const ShotList& shots, Log& log) {
  const Frame frame = shots.frame(0);
  Image picture = timed(log, "draw", [&] { return engine.draw(frame, log); });
  if (isBlank(picture, frame.settings))
    log.warn(shots.scene().where, "nothing is visible: {}", whyBlank(frame));
  return picture;
}

void checkStillName(const fs::path& output) {
  std::error_code error;
  if (output == "-" || hasStillEnding(output) || fs::is_other(output, error)) return;
  throw InputError(
      {output.string()},
      "a still is a .png, .jpg or .webp; end the name in one of them, or use '-' for standard output");
}

void saveStill(const Image& picture, const fs::path& output, std::optional<int> quality, Files& files,
               Log& log) {
  checkStillFormat(output, picture.size(), picture.hasAlpha);
  timed(log, "encode and write", [&] { files.write(output, encodeStill(picture, output, quality)); });
}

JobResult renderStill(Engine& engine, const Request& request, Log& log) {
  const fs::path& output = request.output;
  const DataSet& dataSet = request.dataSet;
  Files& files = engine.files();
  checkStillName(output);
  if (output == "-" && !dataSet.isPlain())
    throw InputError("--pass and --cameras go beside a file; name one with -o");
  Assets assets(files, log);
  const std::unique_ptr<ShotList> shots = engine.load(request, assets);
  reserveDataSet(dataSet, {output.string()}, files);
  JobResult result{.size = shots->scene().settings.size};
  result.idleFlags = engine.idleFlags(request, *shots);
  if (dataSet.color) {
    saveStill(drawStill(engine, *shots, log), output, request.quality, files, log);
    result.outputs.push_back(output.string());
  }
  if (!dataSet.layers.empty())
    writeLayers(engine.drawLayers(shots->frame(0), dataSet.layers, log), output, files, result.outputs);
  noteStalePasses(dataSet, output, log);
  writeCameras(*shots, {output.string()}, dataSet, files, result.outputs);
  return result;
}

}  // namespace headlight
