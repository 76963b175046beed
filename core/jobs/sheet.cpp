#include "core/jobs/sheet.h"

#include "core/base/limits.h"
#include "core/base/text/strings.h"
#include "core/image/codecs/encode.h"
#include "core/scene/advice/blank_picture.h"

namespace headlight {

JobResult renderSheet(Engine& engine, const SheetJob& job, Log& log) {
  Files& files = engine.files();
  checkStillName(job.output.path);
  refuseExrGrid(job.output.path);
  // Every cell is loaded first, so that a mistake in the last is found before any is drawn.
  Assets assets = engine.assets(log);
  std::vector<std::unique_ptr<ShotList>> cells;
  const dvec2 count(job.columns.labels.size(), std::max<size_t>(1, job.rows.labels.size()));
  for (const Request& cell : job.cells) {
    cells.push_back(engine.load(cell, assets));
    if (largest(dvec2(cells.back()->scene().settings.size) * count) > limits::pictureSide) {
      throw InputError(
          {job.output.path.string()},
          "the sheet would pass the limit of {} pixels a side; lower --size, which is one cell's",
          limits::pictureSide);
    }
  }
  const Settings& first = cells[0]->scene().settings;
  checkStillFormat(job.output.path, dvec2(first.size) * count, false);
  files.reserve(std::array{job.output});
  std::vector<Image> pictures;
  std::vector<const ShotList*> blanks;
  for (const std::unique_ptr<ShotList>& shots : cells) {
    log.progress(pictures.size(), cells.size());
    pictures.push_back(timed(log, "draw", [&] { return engine.draw(shots->take(0), log); }));
    if (isBlank(pictures.back(), shots->scene().settings)) blanks.push_back(shots.get());
  }
  if (!blanks.empty()) reportBlankFrames(*blanks[0], blanks.size(), cells.size(), log);
  log.progress(pictures.size(), cells.size());
  const Image sheet = labelledGrid(pictures, job.columns, job.rows);
  saveStill(sheet, job.output.path, job.cells[0].quality, files, log);
  JobResult result{.outputs = {job.output.path.string()}, .size = sheet.size()};
  result.idleFlags = engine.idleFlags(job.cells[0], *cells[0]);
  for (size_t i = 1; i < cells.size(); ++i)
    keepCommon(result.idleFlags, engine.idleFlags(job.cells[i], *cells[i]));
  return result;
}

}  // namespace headlight
