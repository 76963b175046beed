#include "core/suite/record_check.h"

#include "core/base/binary/checksum.h"
#include "core/base/system/folder.h"
#include "core/base/text/strings.h"
#include "core/base/text/text.h"
#include "core/formats/converters/converter.h"
#include "core/image/codecs/png.h"
#include "core/survey/distance_picture.h"

namespace headlight {
namespace {

/// Many cases may share an archive or a texture, so a worker reads each file once.
uint64_t checksumOfFile(const std::string& path) {
  static std::map<std::string, std::pair<FileVersion, uint64_t>> known;
  try {
    const InputFile file(path);
    const auto [entry, isNew] = known.try_emplace(path);
    if (isNew || !file.isMapped() || entry->second.first != file.version())
      entry->second = {file.version(), crc64Of(file.bytes())};
    return entry->second.second;
  } catch (const InputError&) {
    return 0;  // The reader has reported this file already.
  }
}

/// Another release of a converter may make other triangles of the same file.
bool isConverted(const Object& object) {
  return object.model && converterFor(findFormat(object.model->where.file)) != nullptr;
}

std::string argsText(const SuiteCase& entry) {
  return printable(joined(entry.args, " "));
}

std::string suiteFromGoldens(const fs::path& suiteFile, const fs::path& goldens) {
  return printable(resolvedPath(suiteFile).lexically_relative(resolvedPath(goldens)).string());
}

}  // namespace

bool isOfAnotherSuite(const RecordHead& head, const fs::path& suiteFile, const fs::path& goldens) {
  std::error_code error;
  return head.suite != suiteFromGoldens(suiteFile, goldens) &&
         fs::exists(resolvedPath(goldens) / head.suite, error);
}

RecordCheck::RecordCheck(const CaseTask& task, const Request& request, const ShotList& shots, Assets& assets)
    : task_(task),
      shots_(shots),
      assets_(assets),
      isBareModel_(!isScene(request.scene)),
      path_(placeOfGolden(task, recordEnding, assets.files().confinement())) {
  std::error_code error;
  if (fs::exists(path_, error)) compare();
}

void RecordCheck::compare() {
  Survey recorded;
  try {
    head_ = decodeRecordHead(file_.emplace(path_).bytes(), {path_.string()});
    testimony_.bounds = head_->bounds;
    if (!task_.entry.surveysModel() || !head_->accuracy) return;
    if (head_->args == argsText(task_.entry) && head_->checksum == checksum()) {
      testimony_.hasSameInputs = true;
      if (std::ranges::any_of(shots_.scene().objects, isConverted)) testimony_.remeshing = Remeshing::Recut;
      return;
    }
    recorded = decodeRecordedSurvey(file_->bytes(), {path_.string()});
  } catch (const InputError& error) {
    damage_ = error.what();
    return;
  }
  const Survey current = survey(&recorded);
  ChangeRules rules{.maxDistance = task_.entry.maxDistance, .levels = task_.entry.tolerance.levels};
  changes_ = changesBetween(recorded, current, rules);
  if (isBareModel_ && head_->args == argsText(task_.entry)) testimony_.remeshing = changes_.remeshing;
  rules.measuresAll =
      task_.keepsFailures && !task_.updates && changes_.distance && !changes_.distance->parts.empty();
  if (rules.measuresAll) changes_ = changesBetween(recorded, current, rules);
}

std::string RecordCheck::checksum() const {
  std::string text;
  std::set<std::string> seen;
  for (const std::string& path : assets_.files().inputs()) {
    if (seen.insert(path).second) text += fmt::format("\n{}", checksumOfFile(path));
  }
  return fmt::format("{:016x}", crc64Of(text));
}

Survey RecordCheck::survey(const Survey* earlier) const {
  if (!isSurveyable(shots_.scene())) {
    throw InputError(task_.entry.where,
                     "the model has more than {} triangles, which is the limit for a record; give the case "
                     "'check_model: false'",
                     limits::tracedTriangles);
  }
  return surveyOf(shots_.scene(), assets_,
                  {.isBareModel = isBareModel_,
                   .time = shots_.shot(0).time,
                   .earlier = earlier,
                   .fitsEarlier = earlier != nullptr && !task_.entry.checksBounds});
}

std::string RecordCheck::newRecord() const {
  const SuiteCase& entry = task_.entry;
  const std::optional<Survey> own = entry.surveysModel() ? std::optional(survey(nullptr)) : std::nullopt;
  // The checksum comes after the survey, since a clip may lie in a file that nothing else reads.
  const RecordHead head{suiteFromGoldens(task_.suiteFile, task_.goldens),
                        printable(entry.family),
                        printable(entry.input),
                        argsText(entry),
                        checksum(),
                        sweptBounds(shots_.scene())};
  return encodeRecord(head, own ? &*own : nullptr, own ? own->limit(own->inWorld(entry.maxDistance)) : 0);
}

std::string RecordCheck::distancePng(const Image& picture, const Camera& camera) const {
  return changes_.samples.empty() ? "" : encodePng(distancePicture(picture, camera, changes_));
}

void RecordCheck::finish(CaseOutcome& outcome) {
  Verdict& verdict = outcome.verdict;
  const SuiteCase& entry = task_.entry;
  std::vector<std::string> sentences = changes_.ofSurface;
  sentences.insert(sentences.end(), changes_.ofClips.begin(), changes_.ofClips.end());
  const std::string change = damage_.empty() ? joined(sentences, "; ") : damage_;
  const bool isMissing = !head_ || (entry.surveysModel() && !head_->accuracy);
  outcome.goldens.push_back(entry.name + std::string(recordEnding));
  if (!task_.updates) {
    outcome.lacksRecord = isMissing && entry.surveysModel() && !verdict.isBad() && damage_.empty();
    if (change.empty()) return;
    verdict.message = verdict.isBad() ? change + "; " + verdict.message : change;
    verdict.status =
        std::min(verdict.status, damage_.empty() ? Verdict::Status::Failed : Verdict::Status::Error);
    return;
  }
  const bool isTooRough = !isMissing && entry.maxDistance && head_->accuracy > *entry.maxDistance / 2;
  if (!isMissing && !isTooRough && change.empty() && outcome.newGoldens.empty()) return;
  if (head_ && isOfAnotherSuite(*head_, task_.suiteFile, task_.goldens)) {
    throw InputError(
        {path_.string()},
        "this golden belongs to the suite {}; update that, or give this suite another 'goldens' folder",
        quote((task_.goldens / head_->suite).lexically_normal().string()));
  }
  std::string bytes = newRecord();
  if (head_ && bytes == file_->bytes()) return;
  refuseLinkOutside(path_, task_);
  const std::string reason = !change.empty() ? change
                             : isTooRough    ? "the record was too rough for 'max_distance'"
                                             : "the golden had no record of its model";
  if (outcome.newGoldens.empty()) {
    verdict.message = fmt::format("wrote {}, because {}", path_.string(), reason);
  } else if (!change.empty()) {
    verdict.message += "; " + change;
  }
  verdict.status = Verdict::Status::Updated;
  outcome.newGoldens.push_back({path_, std::move(bytes)});
}

}  // namespace headlight
