#include "core/jobs/still.h"

#include "core/base/input_file.h"
#include "core/base/output_file.h"
#include "core/image/jpeg.h"
#include "core/image/png.h"
#include "core/scene/visibility.h"

namespace headlight {
namespace {

bool isJpeg(const fs::path& output) {
  return endingOf(output) == ".jpg" || endingOf(output) == ".jpeg";
}

}  // namespace

std::unique_ptr<Take> loadStill(Studio& studio, const Still& still, Assets& assets) {
  return studio.load(
      still.scene, [&](const Scene&) { return std::vector<Shot>{{still.time}}; }, assets);
}

Image drawStill(Studio& studio, const Take& take, Log& log) {
  const Frame frame = take.frame(0);
  Image picture = timed(log, "draw", [&] { return studio.renderer().render(frame); });
  if (isBlank(picture, frame.settings))
    log.warn(take.scene().where, "nothing is visible: {}", whyBlank(frame));
  return picture;
}

void checkStillName(const fs::path& output) {
  std::error_code error;
  if (output == "-" || endingOf(output) == ".png" || isJpeg(output) || fs::is_other(output, error)) return;
  throw InputError(
      {output.string()},
      "a still is a .png or a .jpg; end the name in one of them, or use '-' for standard output");
}

void saveStill(const Image& picture, const fs::path& output, Log& log) {
  if (isJpeg(output) && picture.hasAlpha) {
    throw InputError({output.string()},
                     "JPEG has no transparency; write a .png, or give --background a colour");
  }
  log.refuseToOverwrite(output.string());
  timed(log, "encode and write",
        [&] { writeFile(output, isJpeg(output) ? encodeJpeg(picture) : encodePng(picture)); });
}

JobResult renderStill(Studio& studio, const Still& still, const fs::path& output, const DataSet& dataSet,
                      Log& log) {
  checkStillName(output);
  if (output == "-" && !dataSet.isPlain())
    throw InputError("--pass and --cameras go beside a file; name one with -o");
  Assets assets(log);
  const std::unique_ptr<Take> take = loadStill(studio, still, assets);
  JobResult result{.size = take->scene().settings.size};
  if (dataSet.color) {
    saveStill(drawStill(studio, *take, log), output, log);
    result.outputs.push_back(output.string());
  }
  if (dataSet.hasPasses()) writePasses(studio.renderer(), take->frame(0), dataSet, output, result.outputs);
  noteStalePasses(dataSet, output, log);
  writeCameras(*take, {output.string()}, dataSet, result.outputs);
  return result;
}

}  // namespace headlight
