#include "core/diff/model_diff.h"

#include "core/base/limits.h"
#include "core/base/text/strings.h"
#include "core/base/text/text.h"
#include "core/batch/search.h"
#include "core/compare/bounds_change.h"
#include "core/diff/camera_change.h"
#include "core/formats/formats.h"
#include "core/image/codecs/encode.h"
#include "core/image/codecs/png.h"
#include "core/image/grid.h"
#include "core/jobs/still.h"
#include "core/scene/advice/blank_picture.h"
#include "core/survey/distance_picture.h"

namespace headlight {
namespace {

using Versions = std::array<Version, 2>;

/// The views look from the corners of a tetrahedron, which leave no side of a model edge-on in all.
constexpr auto allRound = std::to_array<std::pair<std::string_view, dvec2>>(
    {{"front", {30, 30}}, {"back", {210, 30}}, {"right, below", {120, -30}}, {"left, below", {300, -30}}});

constexpr size_t cellsInRow = 4;

class VersionDiffer {
 public:
  VersionDiffer(Engine& engine, const Versions& versions, const DiffRules& rules, Log& log)
      : engine_(engine),
        versions_(versions),
        rules_(rules),
        log_(log),
        hasBoth_(versions[0].shots && versions[1].shots),
        latest_(*versions[versions[1].shots ? 1 : 0].shots) {}

  ModelDiff run(const fs::path& output) {
    const ShotList cameras(sceneWithBoth(), planViews(output));
    if (hasBoth_) timed(log_, "measure the changes", [&] { measure(); });
    for (size_t i = 0; i < cameras.size(); ++i) addView(cameras.camera(i));
    if (blankCount_ == 2 * cameras.size()) reportBlankFrames(cameras, cameras.size(), cameras.size(), log_);
    Verdict verdict = judgeAll(cameras.scene());
    const GridAxis columns{"", {"old", "new", verdict.isBad() ? "changes" : "no change", "distance"}};
    return {std::move(verdict), labelledGrid(cells_, columns, rows_)};
  }

 private:
  const Scene& sceneOf(size_t version) const { return versions_[version].shots->scene(); }

  /// The newer scene with the objects of both, so that its cameras fit either.
  Scene sceneWithBoth() const {
    Scene both = latest_.scene();
    if (!hasBoth_) return both;
    both.changesWithTime = both.changesWithTime || sceneOf(0).changesWithTime;
    const size_t first = both.objects.size();
    for (Object object : sceneOf(0).objects) {
      if (object.parent) *object.parent += first;
      both.objects.push_back(std::move(object));
    }
    return both;
  }

  std::vector<Shot> planViews(const fs::path& output) {
    const Scene& scene = latest_.scene();
    const double time = latest_.shot(0).time;
    std::vector<Shot> shots;
    if (!scene.camera.position && !scene.camera.azimuth && !scene.camera.elevation) {
      for (const auto& [label, angles] : allRound) {
        rows_.labels.emplace_back(label);
        shots.push_back({.time = time, .angles = angles});
      }
    } else {
      shots.push_back({time});
    }
    if (largest(scene.settings.size) > limits::pictureSide / 5)
      throw InputError(
          {output.string()},
          "the picture would pass the limit of {} pixels a side; lower --size, which is one view's",
          limits::pictureSide);
    checkStillFormat(output, scene.settings.size * ivec2(cellsInRow, shots.size()), false);
    return shots;
  }

  void measure() {
    if (!isSurveyable(sceneOf(0)) || !isSurveyable(sceneOf(1))) {
      if (rules_.maxDistance)
        throw InputError({"--max-distance"},
                         "no distance is measured past the limit of {} triangles; leave this flag out",
                         limits::tracedTriangles);
      return log_.note({}, "no distance is measured past {} triangles, so only the views are compared",
                       limits::tracedTriangles);
    }
    const bool areBare = !isScene(versions_[0].request.scene) && !isScene(versions_[1].request.scene);
    SurveyOptions options{.isBareModel = areBare, .time = latest_.shot(0).time, .isAsDrawn = true};
    Survey before = surveyOf(sceneOf(0), *versions_[0].assets, options);
    // A part with no name goes by its file's, which is the same part under another name.
    const auto fileName = [&](size_t i) {
      return printable(versions_[i].request.scene.input.filename().string());
    };
    for (Survey::Group& group : before.groups) {
      if (group.part == fileName(0)) group.part = fileName(1);
    }
    // Each format has its own words for a unit.
    if (findFormat(fileName(0)) != findFormat(fileName(1))) before.unit.clear();
    options.earlier = &before;
    const Survey now = surveyOf(sceneOf(1), *versions_[1].assets, options);
    changes_ = changesBetween(before, now, {rules_.maxDistance, rules_.tolerance.levels, true});
    isOnlyRemeshed_ =
        areBare && changes_.distance && changes_.distance->max <= before.limit() / 3 * now.fileUnits();
  }

  /// Adds a row of cells.
  void addView(const Camera& camera) {
    std::array<StoredFrame, 2> frames;
    for (size_t i = 0; i < 2; ++i) {
      Take take = (versions_[i].shots ? *versions_[i].shots : latest_).take(0, camera);
      if (!versions_[i].shots) {
        take.frame.draws.clear();
        take.at = nullptr;
      }
      frames[i].image = cells_.emplace_back(engine_.draw(take, log_));
      if (isBlank(frames[i].image, take.frame.settings)) ++blankCount_;
    }
    std::vector<Mark> marks;
    views_.push_back(compareFrames(frames[1], frames[0], rules_.tolerance, Content::Any, marks));
    // A surface that has really moved a little is for the eye to judge, however it is meshed.
    if (!views_.back().matches && isOnlyRemeshed_)
      views_.back().matches = explainsPictures(changes_.remeshing, views_.back(), frames[1].image,
                                               frames[0].image, rules_.tolerance);
    const Image& shown = frames[versions_[1].shots ? 1 : 0].image;
    cells_.push_back(diffImage(shown, marks));
    cells_.push_back(distancePicture(shown, camera, changes_));
  }

  /// The differences that do not rest on pixels.
  std::vector<std::string> differences(const Scene& both) const {
    if (!hasBoth_) return {versions_[0].shots ? "the model was deleted" : "the model was added"};
    std::vector<std::string> sentences;
    // Someone who lets some pixels change expects the model to change there.
    const bool leavesSurfaceToPixels =
        !rules_.maxDistance && (rules_.tolerance.maxDiff > 0 || !rules_.tolerance.ignored.empty());
    if (!leavesSurfaceToPixels) sentences = changes_.ofSurface;
    if (!rules_.maxDistance)
      sentences.push_back(boundsChange(sweptBounds(sceneOf(0)), sweptBounds(sceneOf(1))));
    sentences.insert(sentences.end(), changes_.ofClips.begin(), changes_.ofClips.end());
    if (isScene(versions_[0].request.scene) || isScene(versions_[1].request.scene) || both.camera.position)
      sentences.push_back(cameraChange(sceneOf(0).camera, both));
    std::erase(sentences, "");
    return sentences;
  }

  Verdict judgeAll(const Scene& both) const {
    const auto worst =
        static_cast<size_t>(std::ranges::max_element(views_, {}, &Comparison::different) - views_.begin());
    const auto failures = std::ranges::count(views_, false, &Comparison::matches);
    const bool hasMoved = changes_.distance && changes_.distance->max > 0;
    const bool countsPixels = !rules_.maxDistance || !hasMoved;
    std::vector<std::string> sentences = differences(both);
    Verdict verdict{.comparison = views_[worst], .distance = changes_.distance};
    if (!sentences.empty() || (countsPixels && failures > 0)) verdict.status = Verdict::Status::Failed;
    if (hasMoved && changes_.distance->parts.empty())
      sentences.push_back(fmt::format("the surfaces are at most {:.3g} apart", changes_.distance->max));
    if (countsPixels && failures == 0 && views_[worst].different > 0 &&
        changes_.remeshing != Remeshing::None) {
      sentences.emplace_back("the views differ only in detail, as another tessellation explains");
    } else if (countsPixels) {
      sentences.push_back(failures == 0 || views_.size() == 1
                              ? views_[worst].describe()
                              : fmt::format("{} of {} views {}; in {}, {}", failures, views_.size(),
                                            failures == 1 ? "differs" : "differ", quote(rows_.labels[worst]),
                                            views_[worst].describe()));
    }
    verdict.message = joined(sentences, "; ");
    if (!verdict.isBad() || !rules_.keepsFailures) return verdict;
    const Image* row = &cells_[worst * cellsInRow];
    verdict.evidence.push_back({"", encodePng(row[0]), encodePng(row[1]), encodePng(row[2])});
    if (hasMoved) verdict.distancePng = encodePng(row[3]);
    return verdict;
  }

  Engine& engine_;
  const Versions& versions_;
  const DiffRules& rules_;
  Log& log_;
  bool hasBoth_;
  const ShotList& latest_;
  Changes changes_;
  bool isOnlyRemeshed_ = false;
  GridAxis rows_;
  std::vector<Image> cells_;
  std::vector<Comparison> views_;
  size_t blankCount_ = 0;
};

void refuseBorrowedGeometry(const Files& files) {
  for (const fs::path& borrowed : files.borrowed()) {
    if (!isTextureOrMaterial(borrowed))
      throw InputError({borrowed.string()},
                       "a version lacks this file and borrowed it, so a change of its geometry cannot be "
                       "seen; use 'headlight diff --since REV', or give two folders");
  }
}

}  // namespace

ModelDiff diffVersions(Engine& engine, const std::array<Version, 2>& versions, const DiffRules& rules,
                       const fs::path& output, Log& log) {
  std::optional<std::vector<std::string>> idleFlags;
  for (const Version& version : versions) {
    if (!version.shots) continue;
    const std::vector<std::string> idle = engine.idleFlags(version.request, *version.shots);
    if (!idleFlags) idleFlags = idle;
    keepCommon(*idleFlags, idle);
  }
  for (const std::string& note : idleFlags.value_or(std::vector<std::string>())) log.note({}, "{}", note);
  return VersionDiffer(engine, versions, rules, log).run(output);
}

Verdict diffFiles(Engine& engine, const std::array<std::optional<Request>, 2>& requests,
                  const DiffRules& rules, const Destination& output, std::span<const Destination> reports,
                  Log& log) {
  Files& files = engine.files();
  checkStillName(output.path);
  refuseExrGrid(output.path);
  Assets assets = engine.assets(log);
  Versions versions;
  for (size_t i = 0; i < 2; ++i) {
    if (requests[i]) versions[i] = {*requests[i], &assets, engine.load(*requests[i], assets)};
  }
  files.reserve(std::array{output});
  files.reserve(reports);
  ModelDiff diff = diffVersions(engine, versions, rules, output.path, log);
  if (!diff.verdict.isBad()) refuseBorrowedGeometry(files);
  saveStill(diff.sheet, output.path, versions[requests[1] ? 1 : 0].request.quality, files, log);
  return std::move(diff.verdict);
}

}  // namespace headlight
