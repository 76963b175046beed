#include "core/compare/compare_files.h"

#include <array>

#include "core/base/parallel.h"
#include "core/base/system/folder.h"
#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/image/codecs/encode.h"

namespace headlight {
namespace {

struct FilePair {
  std::string name;
  fs::path actual;
  fs::path expected;
  fs::path diff;
};

bool namesFloats(const fs::path& name) {
  return isOneOf(endingOf(name), ".npy .exr");
}

/// A TIFF may hold levels or floats, which its name does not tell.
bool namesTiff(const fs::path& name) {
  return isOneOf(endingOf(name), ".tif .tiff");
}

/// A picture or a video that is not decoded, or not at its whole depth. Only its bytes can show that it is
/// the same.
bool isComparedByBytes(const fs::path& name) {
  return isOneOf(
      endingOf(name),
      ".mp4 .m4v .webm .mov .mkv .avi .mpg .mpeg .ogv .wmv .y4m .flv .avif .heic .heif .jxl .jp2 .svg .ico "
      ".qoi .pfm .pbm .pam .dpx .hdr .psd .dds .ktx .ktx2");
}

bool isComparable(const fs::path& name) {
  return namesFloats(name) || namesTiff(name) || isComparedByBytes(name) ||
         isOneOf(endingOf(name), ".png .jpg .jpeg .jfif .webp .bmp .tga .ppm .pgm .pnm .gif .apng");
}

void applyAmounts(const std::vector<FilePair>& pairs, CompareJob& job, Log& log) {
  const auto floats = static_cast<size_t>(std::count_if(pairs.begin(), pairs.end(), [](const FilePair& pair) {
    return namesFloats(pair.actual) || namesFloats(pair.expected);
  }));
  Tolerance& tolerance = job.tolerance;
  tolerance.setAmounts(job.amounts);
  if (floats == pairs.size() && !job.amounts.empty() && !tolerance.floats)
    tolerance.floats = job.amounts.back().value;
  const bool mayHoldFloats = floats > 0 || std::ranges::any_of(pairs, namesTiff, &FilePair::actual);
  if (!mayHoldFloats && tolerance.floats && *tolerance.floats != tolerance.levels)
    throw InputError({"--tolerance"}, "{} is out of range for an image's levels; give a whole number",
                     *tolerance.floats);
  if (floats > 0 && !job.amounts.empty() && !tolerance.floats)
    log.note(
        {"--tolerance"},
        "a whole number is for the images' levels; for the .npy and EXR files, give another with a point");
}

std::string commandFor(const FilePair& pair, const Tolerance& tolerance) {
  std::string command = "headlight compare";
  if (!namesFloats(pair.actual)) command += fmt::format(" --tolerance {}", tolerance.levels);
  if ((namesFloats(pair.actual) || namesTiff(pair.actual)) && tolerance.floats)
    command += fmt::format(" --tolerance {:#}", *tolerance.floats);
  command += fmt::format(" --max-diff {}{}{}", tolerance.maxDiff, tolerance.maxDiffIsPercent ? "%" : "",
                         tolerance.exact ? " --exact" : "");
  for (const IgnoredRegion& region : tolerance.ignored) command += " --ignore " + shellPath(region.text);
  return fmt::format("{} -- {} {}", command, shellQuoted(pair.actual.string()),
                     shellQuoted(pair.expected.string()));
}

Verdict comparePair(const FilePair& pair, const CompareJob& job, Files& files, Log& log) {
  const Stopwatch watch;
  Judgement result;
  withSteadyInputs([&] {
    const std::array<InputFile, 2> inputs = {InputFile(pair.actual), InputFile(pair.expected)};
    if (isComparedByBytes(pair.actual) || isComparedByBytes(pair.expected)) {
      if (inputs[0].bytes() != inputs[1].bytes())
        throw InputError({pair.actual.string()},
                         "its bytes differ, and this kind of file is not compared pixel by pixel; compare "
                         "PNG frames, an APNG or an EXR");
      result = {true, "the files have the same bytes"};
      return;
    }
    std::array<std::unique_ptr<FrameReader>, 2> readers;
    parallelFor(2, [&](size_t i) {
      readers[i] = readFrames(inputs[i].bytes(), {(i == 0 ? pair.actual : pair.expected).string()}, log);
    });
    const Content content = std::max(contentOf(pair.actual.string()), contentOf(pair.expected.string()));
    result = judge(*readers[0], *readers[1], job.tolerance, {content, job.keepsFailures, !pair.diff.empty()});
  });
  if (!pair.diff.empty() && !result.evidence.diffPng.empty()) files.write(pair.diff, result.evidence.diffPng);
  Verdict verdict{.name = pair.name,
                  .status = result.matches ? Verdict::Status::Passed : Verdict::Status::Failed,
                  .message = result.message,
                  .comparison = result.comparison,
                  .command = commandFor(pair, job.tolerance),
                  .seconds = watch.seconds()};
  if (!result.matches && job.keepsFailures) verdict.evidence.push_back(std::move(result.evidence));
  return verdict;
}

/// Compares one pair of two folders. A file that is missing or damaged fails alone.
Verdict compareEntry(const FilePair& pair, const CompareJob& job, Files& files, Log& log) {
  for (const fs::path& path : {pair.actual, pair.expected}) {
    std::error_code error;
    if (!fs::exists(path, error))
      return {.name = pair.name, .status = Verdict::Status::Failed, .message = path.string() + " is missing"};
  }
  try {
    return comparePair(pair, job, files, log);
  } catch (const InputError& error) {
    return {.name = pair.name, .status = Verdict::Status::Error, .message = error.what()};
  }
}

std::vector<FilePair> pairsInFolders(const CompareJob& job, std::vector<std::string>& notCompared) {
  std::set<std::string> names;
  for (const fs::path& folder : {job.actual, job.expected}) {
    std::error_code error;
    if (fs::is_regular_file(folder, error))
      throw InputError({folder.string()}, "this is a file and the other a folder; give two of a kind");
    for (std::string& name : filesBelow(folder, FolderLinks::Followed)) names.insert(std::move(name));
  }
  std::vector<FilePair> pairs;
  for (const std::string& name : names) {
    if (isComparable(name)) {
      FilePair& pair = pairs.emplace_back(FilePair{name, job.actual / name, job.expected / name});
      if (!job.diff.empty()) pair.diff = job.diff / (endingOf(name) == ".png" ? name : name + ".png");
    } else if (!isHiddenPath(name)) {
      notCompared.push_back(name);
    }
  }
  if (pairs.empty()) {
    throw InputError({job.actual.string()}, "neither folder holds an image{}; check the paths",
                     notCompared.empty() ? "" : ", only " + quotedList(notCompared, 10));
  }
  return pairs;
}

}  // namespace

Report compareFiles(CompareJob job, Files& files, Log& log) {
  std::error_code error;
  for (const fs::path& input : {job.actual, job.expected}) {
    if (fs::equivalent(job.diff, input, error))
      throw InputError({"--diff"}, "this would overwrite {}; name another place", input.string());
  }
  Report report{.title = job.actual.string()};
  const bool areFolders = fs::is_directory(job.actual, error) || fs::is_directory(job.expected, error);
  const std::vector<FilePair> pairs =
      areFolders ? pairsInFolders(job, report.notCompared)
                 : std::vector{FilePair{report.title, job.actual, job.expected, job.diff}};
  if (!areFolders && hasStillEnding(job.diff) && endingOf(job.diff) != ".png")
    log.note({"--diff"}, "the diff image is a PNG, whatever its name; end the name in .png");
  applyAmounts(pairs, job, log);
  std::vector<Destination> outputs = job.reports;
  for (const IgnoredRegion& region : job.tolerance.ignored) files.protect(region.mask);
  for (const FilePair& pair : pairs) {
    files.protect(pair.actual);
    files.protect(pair.expected);
    outputs.push_back({pair.diff, "--diff", areFolders ? std::optional(job.diff) : std::nullopt});
  }
  files.reserve(outputs);
  for (const FilePair& pair : pairs) {
    if (areFolders) log.progress(report.verdicts.size(), pairs.size());
    report.verdicts.push_back(areFolders ? compareEntry(pair, job, files, log)
                                         : comparePair(pair, job, files, log));
    report.verdicts.back().where = {pair.expected.string()};
  }
  if (areFolders) log.progress(pairs.size(), pairs.size());
  report.notes = log.notes();
  return report;
}

}  // namespace headlight
