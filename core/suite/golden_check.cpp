#include "core/suite/golden_check.h"

#include "core/base/system/folder.h"
#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/base/text/text.h"
#include "core/compare/bounds_change.h"
#include "core/image/codecs/decode.h"
#include "core/image/codecs/png.h"

namespace headlight {
namespace {

// A golden carries these as PNG text, so they move and merge with it.
constexpr std::string_view driverKeyword = "Driver";
constexpr std::string_view boundsKeyword = "Bounds";

/// Block by block, softpipe differs from llvmpipe by up to 3.5 levels.
constexpr int levelsOfDriver = 4;

std::string boundsText(const Bounds& box) {
  return fmt::format("{} {} {} {} {} {}", box.min.x, box.min.y, box.min.z, box.max.x, box.max.y, box.max.z);
}

Bounds parseBounds(std::string_view text, const Location& where) {
  const std::vector<std::string> words = split(text, ' ');
  Bounds box;
  for (int i = 0; i < 6; ++i) {
    const std::optional<double> number =
        words.size() == 6 ? parseNumber(words[static_cast<size_t>(i)]) : std::nullopt;
    if (!number || std::isnan(*number))
      throw InputError(where, "its record of the bounds is damaged; write it again with --update");
    (i < 3 ? box.min : box.max)[i % 3] = *number;
  }
  return box;
}

}  // namespace

fs::path placeOfGolden(const CaseTask& task, std::string_view suffix, const Confinement& confinement) {
  const std::string name = task.entry.name + std::string(suffix);
  // A suite outside the confinement is the user's own, and so are its goldens.
  const Confinement::Route route = confinement.route(task.goldens, name);
  if (!route.isInside && confinement.allows(task.suiteFile))
    throw InputError({(task.goldens / name).string()}, "this golden is {}", confinement.whyBlocked(route));
  return task.goldens / name;
}

void refuseLinkOutside(const fs::path& golden, const CaseTask& task) {
  const fs::path inside = resolvedPath(golden).lexically_relative(resolvedPath(task.goldens));
  if (inside.empty() || *inside.begin() == "..")
    throw InputError({golden.string()},
                     "a symbolic link leads this golden out of the goldens folder; remove the link");
}

Judgement GoldenCheck::judgePicture(const Image& picture, std::string_view golden, const Location& where,
                                    const JudgeOptions& options, const Testimony& record) const {
  Log depthIsInTheMessage;
  Judgement result =
      judge(*oneFrame({picture}), *readFrames(golden, where, depthIsInTheMessage), tolerance_, options);
  if (result.matches) return result;
  const std::string madeWith = pngText(golden, driverKeyword);
  const bool isOtherDriver = !madeWith.empty() && madeWith != outcome_.driver;
  const auto isExplained = [&](const Image& expected) {
    return explainsPictures(record.remeshing, result.comparison.value_or(Comparison()), picture, expected,
                            tolerance_) ||
           (record.hasSameInputs && isOtherDriver && !tolerance_.exact &&
            matchesCoarsely(picture, expected, tolerance_, levelsOfDriver));
  };
  if (isExplained(decodeImage(golden, where))) {
    result.matches = true;
    result.evidence = {};
    result.message =
        fmt::format("the model is unchanged, and the picture differs only in detail, as {} explains",
                    isOtherDriver ? "another driver" : "another tessellation");
  } else if (isOtherDriver) {
    result.message += fmt::format("; the golden was made with another driver, {}, and this run uses {}",
                                  quote(madeWith), quote(outcome_.driver));
  }
  return result;
}

void GoldenCheck::checkPicture(const std::string& suffix, const Image& picture,
                               const std::optional<Bounds>& bounds, const Testimony& record) {
  const JudgeOptions options = optionsFor(suffix);
  const auto compare = [&](std::string_view golden, const Location& where) {
    Judgement result = judgePicture(picture, golden, where, options, record);
    if (!bounds || !task_.entry.checksBounds) return result;
    const std::string inGolden = pngText(golden, boundsKeyword);
    const std::string change = boundsChange(
        inGolden.empty() ? record.bounds.value_or(*bounds) : parseBounds(inGolden, where), *bounds);
    if (change.empty()) return result;
    if (result.matches && options.keepsFailure)
      result.evidence = {.expectedPng = std::string(golden), .actualPng = encodePng(picture)};
    result.message = change + (result.matches ? "; the picture is the same, since the camera fits it"
                                              : "; " + result.message);
    result.matches = false;
    return result;
  };
  const bool hasGolden = check(suffix, compare, [&] {
    const std::string png = withPngText(encodePng(picture), driverKeyword, outcome_.driver);
    return bounds ? withPngText(png, boundsKeyword, boundsText(*bounds)) : png;
  });
  // This throws for a wrong region now, and not only in the next run.
  if (!hasGolden) ignoredPixels(tolerance_.ignored, picture.size());
  if (!hasGolden && options.keepsFailure)
    outcome_.verdict.evidence.push_back({.suffix = suffix, .actualPng = encodePng(picture)});
}

void GoldenCheck::checkAov(const std::string& suffix, const std::string& bytes) {
  const auto compare = [&](std::string_view golden, const Location& where) {
    Log depthIsInTheMessage;
    return judge(*readFrames(bytes, where, depthIsInTheMessage),
                 *readFrames(golden, where, depthIsInTheMessage), tolerance_, optionsFor(suffix));
  };
  check(suffix, compare, [&] { return bytes; });
}

void GoldenCheck::checkText(const std::string& suffix, const std::string& text) {
  const auto compare = [&](std::string_view golden, const Location& where) {
    const Text stored(golden, where);
    const bool matches = trimmed(stored.view()) == trimmed(text);
    return Judgement{matches,
                     fmt::format("it has {}, not {}", quote(trimmed(text)), quote(trimmed(stored.view())))};
  };
  check(suffix, compare, [&] { return text; });
}

JudgeOptions GoldenCheck::optionsFor(const std::string& suffix) const {
  return {.content = contentOf(suffix), .keepsFailure = task_.keepsFailures && !task_.updates};
}

bool GoldenCheck::check(const std::string& suffix, const Comparer& compare,
                        const std::function<std::string()>& encode) {
  const fs::path golden = placeOfGolden(task_, suffix, confinement_);
  outcome_.goldens.push_back(task_.entry.name + suffix);
  Verdict& verdict = outcome_.verdict;
  const size_t failuresBefore = failures_.size();
  std::error_code error;
  const bool hasGolden = fs::exists(golden, error);
  try {
    Judgement result{.message = fmt::format("the golden {} is missing{}", golden.string(),
                                            task_.updates ? "" : "; make it with --update")};
    if (hasGolden) result = compare(InputFile(golden).bytes(), {golden.string()});
    if (failures_.empty() && (!result.matches || outcome_.goldens.size() == 1)) {
      verdict.comparison = result.comparison;
      verdict.message = result.message;
    }
    result.evidence.suffix = suffix;
    if (!result.evidence.actualPng.empty()) verdict.evidence.push_back(std::move(result.evidence));
    if (!result.matches) fail(Verdict::Status::Failed, suffix, result.message);
  } catch (const ToleranceError&) {
    throw;  // A new golden would not mend it.
  } catch (const InputError& damage) {
    fail(Verdict::Status::Error, suffix, damage.what());
  }
  if (task_.updates && failures_.size() > failuresBefore) {
    refuseLinkOutside(golden, task_);
    outcome_.newGoldens.push_back({golden, encode()});
  }
  return hasGolden;
}

void GoldenCheck::fail(Verdict::Status status, const std::string& suffix, const std::string& message) {
  Verdict& verdict = outcome_.verdict;
  failures_.push_back(suffix);
  // The message is that of the first of the worst kind.
  if (status >= verdict.status) return;
  verdict.status = status;
  verdict.message = message;
  std::rotate(failures_.begin(), failures_.end() - 1, failures_.end());
}

void GoldenCheck::finish() {
  Verdict& verdict = outcome_.verdict;
  const size_t count = outcome_.goldens.size();
  if (count > 1 && failures_.empty())
    verdict.message = fmt::format("all {} goldens match; in the first, {}", count, verdict.message);
  if (failures_.empty()) return;
  if (count > 1) {
    for (std::string& suffix : failures_)
      suffix = fs::path(task_.entry.name).concat(suffix).filename().string();
    verdict.message = fmt::format("{} of {} goldens {} ({}); in {}, {}", failures_.size(), count,
                                  failures_.size() == 1 ? "fails" : "fail", quotedList(failures_, 4),
                                  failures_[0], verdict.message);
  }
  if (!task_.updates) return;
  verdict.status = Verdict::Status::Updated;
  verdict.message = fmt::format(
      "wrote {}, because {}",
      failures_.size() == 1 ? outcome_.newGoldens[0].path.string() : counted(failures_.size(), "golden"),
      verdict.message);
}

}  // namespace headlight
