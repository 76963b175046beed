#include "core/jobs/comparing.h"

#include <array>

#include "core/base/parallel.h"
#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/image/codecs/decode.h"
#include "core/image/codecs/png.h"

namespace headlight {
namespace {

std::string commandFor(const fs::path& actual, const fs::path& expected, const Tolerance& tolerance) {
  return fmt::format("headlight compare --tolerance {} --max-diff {}{}{} -- {} {}", tolerance.levels,
                     tolerance.maxDiff, tolerance.maxDiffIsPercent ? "%" : "",
                     tolerance.exact ? " --exact" : "", shellQuoted(actual.string()),
                     shellQuoted(expected.string()));
}

Verdict comparePair(const std::string& name, const CompareJob& pair, Files& files) {
  const Stopwatch watch;
  Verdict verdict{.name = name, .command = commandFor(pair.actual, pair.expected, pair.tolerance)};
  std::array<Image, 2> images;
  parallelFor(2, [&](size_t i) { images[i] = readImage(i == 0 ? pair.actual : pair.expected); });
  const std::vector<Mark> marks = judge(images[0], images[1], pair.tolerance, pair.keepsFailures, verdict);
  if (!pair.diff.empty()) files.write(pair.diff, encodePng(diffImage(images[1], marks)));
  verdict.seconds = watch.seconds();
  return verdict;
}

CompareJob pairNamed(const CompareJob& folders, const std::string& name) {
  CompareJob pair{folders.actual / name, folders.expected / name, folders.tolerance, folders.keepsFailures};
  if (!folders.diff.empty()) pair.diff = folders.diff / (endingOf(name) == ".png" ? name : name + ".png");
  return pair;
}

void reserveOutputs(const std::vector<CompareJob>& pairs, std::vector<Destination> outputs, Files& files) {
  for (const CompareJob& pair : pairs) {
    files.protect(pair.actual);
    files.protect(pair.expected);
    outputs.push_back({pair.diff, "--diff"});
  }
  files.reserve(outputs);
}

Verdict compareEntry(const std::string& name, const CompareJob& pair, Files& files) {
  for (const fs::path& path : {pair.actual, pair.expected}) {
    std::error_code error;
    if (!fs::exists(path, error))
      return {.name = name, .status = Verdict::Status::Failed, .message = path.string() + " is missing"};
  }
  try {
    return comparePair(name, pair, files);
  } catch (const InputError& error) {
    return {.name = name, .status = Verdict::Status::Error, .message = error.what()};
  }
}

}  // namespace

std::vector<Mark> judge(Image& actual, Image& expected, const Tolerance& tolerance, bool keepsFailure,
                        Verdict& verdict) {
  std::vector<Mark> marks;
  const Comparison comparison = compareImages(actual, expected, tolerance, marks);
  verdict.comparison = comparison;
  verdict.status = comparison.matches ? Verdict::Status::Passed : Verdict::Status::Failed;
  verdict.message = comparison.describe();
  if (comparison.matches || !keepsFailure) return marks;
  verdict.actualPng = encodePng(actual);
  verdict.expectedPng = encodePng(expected);
  verdict.diffPng = encodePng(diffImage(expected, marks));
  return marks;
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

std::vector<Verdict> compareFiles(const CompareJob& job, Files& files, Log& log) {
  std::error_code error;
  for (const fs::path& input : {job.actual, job.expected}) {
    if (fs::equivalent(job.diff, input, error))
      throw InputError({"--diff"}, "this would overwrite {}; name another place", input.string());
  }
  if (!fs::is_directory(job.actual, error) && !fs::is_directory(job.expected, error)) {
    reserveOutputs({job}, job.reports, files);
    return {comparePair(job.actual.string(), job, files)};
  }
  std::set<std::string> names;
  for (const fs::path& folder : {job.actual, job.expected}) {
    if (fs::is_regular_file(folder, error))
      throw InputError({folder.string()}, "this is a file and the other a folder; give two of a kind");
    for (std::string& name : imagesBelow(folder)) names.insert(std::move(name));
  }
  if (names.empty())
    throw InputError({job.actual.string()}, "neither folder holds an image; check the paths");
  std::vector<CompareJob> pairs;
  pairs.reserve(names.size());
  for (const std::string& name : names) pairs.push_back(pairNamed(job, name));
  reserveOutputs(pairs, job.reports, files);
  std::vector<Verdict> verdicts;
  log.progress(0, names.size());
  for (const std::string& name : names) {
    verdicts.push_back(compareEntry(name, pairs[verdicts.size()], files));
    log.progress(verdicts.size(), names.size());
  }
  return verdicts;
}

}  // namespace headlight
