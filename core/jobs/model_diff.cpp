#include "core/jobs/model_diff.h"

#include "core/base/limits.h"
#include "core/base/text/strings.h"
#include "core/compare/bounds_change.h"
#include "core/image/codecs/encode.h"
#include "core/image/grid.h"
#include "core/jobs/still.h"
#include "core/scene/blank_picture.h"

namespace headlight {
namespace {

using Versions = std::array<std::unique_ptr<ShotList>, 2>;

/// From the corners of a tetrahedron, which leave no side of a model edge-on in all.
constexpr auto allRound = std::to_array<std::pair<std::string_view, dvec2>>(
    {{"front", {30, 30}}, {"back", {210, 30}}, {"right, below", {120, -30}}, {"left, below", {300, -30}}});

/// The newer scene with the objects of both, so that its cameras fit either.
Scene sceneWithBoth(const Versions& versions) {
  Scene both = versions[versions[1] ? 1 : 0]->scene();
  if (!versions[0] || !versions[1]) return both;
  const size_t first = both.objects.size();
  for (Object object : versions[0]->scene().objects) {
    if (object.parent) *object.parent += first;
    both.objects.push_back(std::move(object));
  }
  return both;
}

class DiffPainter {
 public:
  DiffPainter(Engine& engine, const DiffJob& job, const Versions& versions, Log& log)
      : engine_(engine), job_(job), versions_(versions), log_(log) {}

  /// Adds a row of cells.
  Comparison addView(const Camera& camera) {
    std::array<StoredFrame, 2> frames;
    for (size_t i = 0; i < 2; ++i) {
      Frame frame = versions_[versions_[i] ? i : 1 - i]->frame(0, camera);
      if (!versions_[i]) frame.draws.clear();
      frames[i].image = cells_.emplace_back(engine_.draw(frame, log_));
      if (isBlank(frames[i].image, frame.settings)) ++blankCount_;
    }
    std::vector<Mark> marks;
    Comparison comparison = compareFrames(frames[1], frames[0], job_.tolerance, Content::Any, marks);
    cells_.push_back(diffImage(frames[versions_[1] ? 1 : 0].image, marks));
    return comparison;
  }

  const std::vector<Image>& cells() const { return cells_; }
  bool sawNothing() const { return blankCount_ == cells_.size() / 3 * 2; }

 private:
  Engine& engine_;
  const DiffJob& job_;
  const Versions& versions_;
  Log& log_;
  std::vector<Image> cells_;
  size_t blankCount_ = 0;
};

std::string changeOfWhole(const Versions& versions) {
  if (!versions[0] || !versions[1]) return versions[0] ? "the model was deleted" : "the model was added";
  return boundsChange(sweptBounds(versions[0]->scene()), sweptBounds(versions[1]->scene()));
}

Verdict verdictOn(const std::vector<Comparison>& views, const GridAxis& rows, const std::string& change) {
  const auto fails = [](const Comparison& view) { return !view.matches; };
  const auto failures = std::count_if(views.begin(), views.end(), fails);
  const auto worst =
      std::max_element(views.begin(), views.end(),
                       [](const Comparison& a, const Comparison& b) { return a.different < b.different; });
  Verdict verdict{.message = worst->describe(), .comparison = *worst};
  if (failures > 0 && views.size() > 1) {
    verdict.message = fmt::format(
        "{} of {} views {}; in {}, {}", failures, views.size(), failures == 1 ? "differs" : "differ",
        quote(rows.labels[static_cast<size_t>(worst - views.begin())]), verdict.message);
  }
  if (!change.empty()) verdict.message = change + "; " + verdict.message;
  if (failures > 0 || !change.empty()) verdict.status = Verdict::Status::Failed;
  return verdict;
}

}  // namespace

Verdict drawDiff(Engine& engine, const DiffJob& job, Log& log) {
  Files& files = engine.files();
  checkStillName(job.output.path);
  refuseExrGrid(job.output.path);
  Assets assets = engine.assets(log);
  Versions versions;
  std::optional<std::vector<std::string>> idleFlags;
  for (size_t i = 0; i < 2; ++i) {
    const std::optional<Request>& request = job.versions[i];
    if (!request) continue;
    versions[i] = engine.load(*request, assets);
    const std::vector<std::string> idle = engine.idleFlags(*request, *versions[i]);
    if (!idleFlags) idleFlags = idle;
    keepCommon(*idleFlags, idle);
  }
  for (const std::string& note : idleFlags.value_or(std::vector<std::string>())) log.note({}, "{}", note);
  for (const IgnoredRegion& region : job.tolerance.ignored) files.protect(region.mask);
  files.reserve(std::array{job.output});

  Scene both = sceneWithBoth(versions);
  const double time = versions[versions[1] ? 1 : 0]->shot(0).time;
  std::vector<Shot> shots;
  GridAxis rows;
  if (!both.camera.position && !both.camera.azimuth && !both.camera.elevation) {
    for (const auto& [label, angles] : allRound) {
      rows.labels.emplace_back(label);
      shots.push_back({.time = time, .angles = angles});
    }
  } else {
    shots.push_back({time});
  }
  if (largest(both.settings.size) > limits::pictureSide / 5)
    throw InputError(
        {job.output.path.string()},
        "the picture would pass the limit of {} pixels a side; lower --size, which is one view's",
        limits::pictureSide);
  checkStillFormat(job.output.path, both.settings.size * ivec2(3, shots.size()), false);
  const ShotList cameras(std::move(both), std::move(shots));

  DiffPainter painter(engine, job, versions, log);
  std::vector<Comparison> views;
  views.reserve(cameras.size());
  for (size_t i = 0; i < cameras.size(); ++i) views.push_back(painter.addView(cameras.camera(i)));
  if (painter.sawNothing()) reportBlankFrames(cameras, cameras.size(), cameras.size(), log);
  Verdict verdict = verdictOn(views, rows, changeOfWhole(versions));
  const GridAxis columns{"", {"old", "new", verdict.isBad() ? "changes" : "no change"}};
  saveStill(labelledGrid(painter.cells(), columns, rows), job.output.path, job.quality, files, log);
  return verdict;
}

}  // namespace headlight
