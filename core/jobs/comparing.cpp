#include "core/jobs/comparing.h"

#include <array>

#include "core/base/input_file.h"
#include "core/base/output_file.h"
#include "core/base/parallel.h"
#include "core/base/strings.h"
#include "core/image/decode.h"
#include "core/image/png.h"

namespace headlight {
namespace {

std::string commandFor(const fs::path& actual, const fs::path& expected, const Leeway& leeway) {
  return fmt::format("headlight compare --tolerance {} --max-diff {}{}{} -- {} {}", leeway.tolerance,
                     leeway.maxDiff, leeway.maxDiffIsPercent ? "%" : "", leeway.exact ? " --exact" : "",
                     shellQuoted(actual.string()), shellQuoted(expected.string()));
}

Verdict comparePair(const std::string& name, const CompareJob& pair) {
  const Stopwatch watch;
  Verdict verdict{.name = name, .command = commandFor(pair.actual, pair.expected, pair.leeway)};
  std::array<Image, 2> images;
  parallelFor(2, [&](size_t i) { images[i] = readImage(i == 0 ? pair.actual : pair.expected); });
  judge(std::move(images[0]), std::move(images[1]), pair.leeway, pair.evidence, verdict);
  verdict.seconds = watch.seconds();
  return verdict;
}

Verdict compareEntry(const CompareJob& job, const std::string& name) {
  CompareJob pair{job.actual / name, job.expected / name, job.leeway, job.evidence};
  if (!job.evidence.diff.empty())
    pair.evidence.diff = job.evidence.diff / (endingOf(name) == ".png" ? name : name + ".png");
  for (const fs::path& path : {pair.actual, pair.expected}) {
    std::error_code error;
    if (!fs::exists(path, error))
      return {.name = name, .status = Verdict::Status::Failed, .message = path.string() + " is missing"};
  }
  try {
    return comparePair(name, pair);
  } catch (const InputError& error) {
    return {.name = name, .status = Verdict::Status::Error, .message = error.what()};
  }
}

}  // namespace

void judge(Image actual, Image expected, const Leeway& leeway, const Evidence& evidence, Verdict& verdict) {
  std::vector<Mark> marks;
  const Comparison comparison = compareImages(actual, expected, leeway, marks);
  verdict.comparison = comparison;
  verdict.status = comparison.matches ? Verdict::Status::Passed : Verdict::Status::Failed;
  verdict.message = comparison.describe();
  if (!evidence.diff.empty()) writeFile(evidence.diff, encodePng(diffImage(expected, marks)));
  if (comparison.matches || !evidence.keepsFailures) return;
  verdict.actualPng = encodePng(actual);
  verdict.expectedPng = encodePng(expected);
  verdict.diffPng = encodePng(diffImage(expected, marks));
}

std::vector<std::string> imagesBelow(const fs::path& folder) {
  constexpr std::array<std::string_view, 8> endings = {".png", ".jpg", ".jpeg", ".webp",
                                                       ".bmp", ".tga", ".ppm",  ".pgm"};
  std::vector<std::string> names;
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    const bool isImage = std::find(endings.begin(), endings.end(), endingOf(entry->path())) != endings.end();
    // "._x.png" is what macOS leaves beside a file on a foreign disk.
    if (isImage && !entry->path().filename().string().starts_with("._"))
      names.push_back(entry->path().lexically_relative(folder).string());
  }
  if (error)
    throw InputError({folder.string()}, "cannot list it: {}; check the path and its permissions",
                     error.message());
  std::sort(names.begin(), names.end());
  return names;
}

std::vector<Verdict> compareFiles(const CompareJob& job, Log& log) {
  std::error_code error;
  for (const fs::path& input : {job.actual, job.expected}) {
    if (fs::equivalent(job.evidence.diff, input, error))
      throw InputError({"--diff"}, "this would overwrite {}; name another place", input.string());
  }
  if (!fs::is_directory(job.actual, error) && !fs::is_directory(job.expected, error))
    return {comparePair(job.actual.string(), job)};
  std::set<std::string> names;
  for (const fs::path& folder : {job.actual, job.expected}) {
    if (fs::is_regular_file(folder, error))
      throw InputError({folder.string()}, "this is a file and the other a folder; give two of a kind");
    for (std::string& name : imagesBelow(folder)) names.insert(std::move(name));
  }
  if (names.empty())
    throw InputError({job.actual.string()}, "neither folder holds an image; check the paths");
  std::vector<Verdict> verdicts;
  log.progress(0, names.size());
  for (const std::string& name : names) {
    verdicts.push_back(compareEntry(job, name));
    log.progress(verdicts.size(), names.size());
  }
  return verdicts;
}

}  // namespace headlight
