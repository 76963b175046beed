#include "core/compare/judge.h"

#include "core/base/text/strings.h"
#include "core/image/codecs/png.h"

namespace headlight {
namespace {

std::string playsInWords(int plays) {
  return plays == 0 ? "for ever" : counted(static_cast<size_t>(plays), "time");
}

/// Says how two frames' timing differs; empty if it agrees. Formats count time in different ticks, so less
/// than a millisecond is no difference.
std::string timingFault(const StoredFrame& actual, const StoredFrame& expected, size_t index) {
  if (!actual.delay || !expected.delay) return "";
  if (std::abs(*actual.delay - *expected.delay) > 0.000999)
    return fmt::format("frame {} shows for {:.4g} ms, not {:.4g}", index, *actual.delay * 1000,
                       *expected.delay * 1000);
  if (actual.plays == expected.plays) return "";
  return fmt::format("it plays {}, not {}", playsInWords(actual.plays), playsInWords(expected.plays));
}

std::string ignoredInWords(const Comparison& comparison, const Tolerance& tolerance) {
  std::vector<std::string> regions;
  regions.reserve(tolerance.ignored.size());
  for (const IgnoredRegion& region : tolerance.ignored) regions.push_back(region.text);
  return fmt::format("{} ignored, in {}", counted(comparison.ignored, "pixel"), quotedList(regions, 8));
}

size_t countRest(FrameReader& reader, std::optional<StoredFrame> frame) {
  size_t count = 0;
  for (; frame; frame = reader.next()) ++count;
  return count;
}

/// Counts the frames that both files have, and those of them that differ.
struct FrameTally {
  size_t count = 0;
  size_t failures = 0;
  /// The first frame that fails, or else the first frame.
  Comparison shown;

  std::string describe() const {
    if (count == 1) return shown.describe();
    if (failures == 0) return fmt::format("all {} frames match", count);
    return fmt::format("{} of {} frames {}, first frame {}: {}", failures, count,
                       failures == 1 ? "differs" : "differ", shown.frame.value_or(0), shown.describe());
  }
};

void addFrame(StoredFrame& actual, StoredFrame& expected, const Tolerance& tolerance,
              const JudgeOptions& options, FrameTally& tally, Evidence& evidence) {
  std::vector<Mark> marks;
  const size_t index = tally.count++;
  const Comparison comparison = compareFrames(actual, expected, tolerance, options.content, marks);
  const bool isFirstFailure = !comparison.matches && tally.failures++ == 0;
  if (!isFirstFailure && index > 0) return;
  tally.shown = comparison;
  tally.shown.frame = index;
  const bool keepsAll = isFirstFailure && options.keepsFailure;
  if (keepsAll) evidence = {.expectedPng = encodePng(expected.image), .actualPng = encodePng(actual.image)};
  if (keepsAll || options.keepsDiff) evidence.diffPng = encodePng(diffImage(expected.image, marks));
}

}  // namespace

Judgement judge(FrameReader& actual, FrameReader& expected, const Tolerance& tolerance,
                const JudgeOptions& options) {
  Judgement result;
  FrameTally tally;
  std::string timing;
  std::optional<StoredFrame> found = actual.next();
  std::optional<StoredFrame> wanted = expected.next();
  for (; found && wanted; found = actual.next(), wanted = expected.next()) {
    if (timing.empty()) timing = timingFault(*found, *wanted, tally.count);
    addFrame(*found, *wanted, tolerance, options, tally, result.evidence);
  }
  const size_t foundCount = tally.count + countRest(actual, std::move(found));
  const size_t wantedCount = tally.count + countRest(expected, std::move(wanted));

  std::vector<std::string> said;
  if (foundCount != wantedCount)
    said.push_back(fmt::format("it has {}, not {}", counted(foundCount, "frame"), wantedCount));
  if (!timing.empty() && tally.count > 1) said.push_back(timing);
  result.matches = said.empty() && tally.failures == 0;
  if (result.matches || tally.failures > 0) said.push_back(tally.describe());
  if (!tolerance.ignored.empty()) said.push_back(ignoredInWords(tally.shown, tolerance));
  result.message = joined(said, "; ");
  if (tally.count == 1) tally.shown.frame.reset();
  result.comparison = tally.shown;
  return result;
}

}  // namespace headlight
