#include "core/compare/judge.h"

#include "core/base/text/strings.h"
#include "core/image/codecs/png.h"

namespace headlight {
namespace {

std::string playsInWords(int plays) {
  return plays == 0 ? "for ever" : counted(static_cast<size_t>(plays), "time");
}

/// Empty if they agree. Formats count time in different ticks, so less than a millisecond is no difference.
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

}  // namespace

Judgement judge(FrameReader& actual, FrameReader& expected, const Tolerance& tolerance,
                const JudgeOptions& options) {
  Judgement result;
  Comparison shown;
  size_t count = 0;
  size_t failedFrames = 0;
  std::string timing;
  std::vector<Mark> marks;
  std::optional<StoredFrame> found = actual.next();
  std::optional<StoredFrame> wanted = expected.next();
  for (; found && wanted; found = actual.next(), wanted = expected.next(), ++count) {
    if (timing.empty()) timing = timingFault(*found, *wanted, count);
    const Comparison comparison = compareFrames(*found, *wanted, tolerance, options.content, marks);
    const bool isFirstFailure = !comparison.matches && failedFrames++ == 0;
    if (!isFirstFailure && count > 0) continue;
    shown = comparison;
    shown.frame = count;
    const bool keepsAll = isFirstFailure && options.keepsFailure;
    if (keepsAll)
      result.evidence = {.expectedPng = encodePng(wanted->image), .actualPng = encodePng(found->image)};
    if (keepsAll || options.keepsDiff) result.evidence.diffPng = encodePng(diffImage(wanted->image, marks));
  }
  const size_t foundCount = count + countRest(actual, std::move(found));
  const size_t wantedCount = count + countRest(expected, std::move(wanted));

  std::vector<std::string> said;
  if (foundCount != wantedCount)
    said.push_back(fmt::format("it has {}, not {}", counted(foundCount, "frame"), wantedCount));
  if (!timing.empty() && count > 1) said.push_back(timing);
  result.matches = said.empty() && failedFrames == 0;
  if (count > 1 && failedFrames > 0) {
    said.push_back(fmt::format("{} of {} frames {}, first frame {}: {}", failedFrames, count,
                               failedFrames == 1 ? "differs" : "differ", shown.frame.value_or(0),
                               shown.describe()));
  } else if (count > 1 && result.matches) {
    said.push_back(fmt::format("all {} frames match", count));
  } else if (failedFrames > 0 || result.matches) {
    said.push_back(shown.describe());
  }
  if (!tolerance.ignored.empty()) said.push_back(ignoredInWords(shown, tolerance));
  result.message = joined(said, "; ");
  if (count == 1) shown.frame.reset();
  result.comparison = shown;
  return result;
}

}  // namespace headlight
