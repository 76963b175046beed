#include "core/compare/tolerance.h"

#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/image/frames/frame_reader.h"

namespace headlight {
namespace {

StoredFrame readMask(const fs::path& path) {
  try {
    Log depthDoesNotMatter;
    const InputFile file(path);
    return readFrames(file.bytes(), {path.string()}, depthDoesNotMatter)->next().value_or(StoredFrame());
  } catch (const InputError& error) {
    throw ToleranceError(error.what());
  }
}

/// A mask is what is neither black nor clear, unless it has only black, painted on clear.
void addMask(const fs::path& path, ivec2 size, std::vector<bool>& ignored) {
  const StoredFrame mask = readMask(path);
  const ivec2 own = mask.numbers ? mask.numbers->size : mask.image.size();
  if (own != size || (mask.numbers && mask.numbers->kind != NumberImage::Kind::Levels)) {
    throw ToleranceError(
        {path.string()},
        "a mask must be an image of the picture's size, {}x{}, and this is {}x{}; make it again", size.x,
        size.y, own.x, own.y);
  }
  const auto has = [&](size_t pixel, int channel) {
    return mask.numbers ? mask.numbers->at(pixel, static_cast<size_t>(channel)) > 0
                        : mask.image.pixels[pixel][channel] > 0;
  };
  const auto isLit = [&](size_t i) { return has(i, 3) && (has(i, 0) || has(i, 1) || has(i, 2)); };
  bool hasClear = false;
  bool hasLit = false;
  for (size_t i = 0; i < ignored.size(); ++i) {
    hasClear = hasClear || !has(i, 3);
    hasLit = hasLit || isLit(i);
  }
  for (size_t i = 0; i < ignored.size(); ++i) {
    if (hasClear && !hasLit ? has(i, 3) : isLit(i)) ignored[i] = true;
  }
}

}  // namespace

std::optional<glm::ivec4> IgnoredRegion::rectangle(const Location& where) const {
  if (text.find_first_not_of("0123456789+-., ") != std::string::npos) return std::nullopt;
  const std::vector<std::string> parts = split(text, ',');
  glm::ivec4 numbers(-1);
  for (size_t i = 0; i < 4 && parts.size() == 4; ++i)
    numbers[static_cast<int>(i)] =
        static_cast<int>(std::clamp(parseInteger(trimmed(parts[i])).value_or(-1), -1LL, 1LL << 29));
  if (numbers.x >= 0 && numbers.y >= 0 && numbers.z > 0 && numbers.w > 0) return numbers;
  throw InputError(
      where,
      "{} is not a rectangle; write x,y,w,h in pixels from the top left, as in 0,0,80,20, or name a mask",
      quote(text));
}

void Tolerance::setMaxDiff(std::string_view text, const Location& where) {
  maxDiffIsPercent = text.ends_with('%');
  maxDiff = parseNumber(trimmed(text.substr(0, text.size() - (maxDiffIsPercent ? 1 : 0)))).value_or(-1);
  const bool isSound =
      maxDiffIsPercent ? maxDiff <= 100 : std::isfinite(maxDiff) && maxDiff == std::floor(maxDiff);
  if (!(maxDiff >= 0) || !isSound)
    throw InputError(where, "{} is not a number of pixels; write a count like 20, or a share like 0.1%",
                     quote(text));
}

void Tolerance::setAmounts(const std::vector<Amount>& amounts) {
  const bool isAlone = amounts.size() == 1;
  for (const auto& [value, hasPoint] : amounts) {
    const bool isWhole = value == std::floor(value);
    if (isWhole && (isAlone || !hasPoint)) levels = static_cast<int>(std::min(value, double{UINT16_MAX}));
    if (!isWhole || hasPoint || (isAlone && value == 0)) floats = value;
  }
}

std::vector<bool> ignoredPixels(const std::vector<IgnoredRegion>& regions, ivec2 size) {
  if (regions.empty()) return {};
  std::vector<bool> ignored(areaOf(size));
  for (const IgnoredRegion& region : regions) {
    const std::optional<glm::ivec4> box = region.rectangle();
    if (!box) addMask(region.mask, size, ignored);
    for (int y = box ? box->y : 0; box && y < std::min(box->y + box->w, size.y); ++y) {
      for (int x = box->x; x < std::min(box->x + box->z, size.x); ++x) ignored[indexIn(size, {x, y})] = true;
    }
  }
  if (std::find(ignored.begin(), ignored.end(), false) == ignored.end())
    throw ToleranceError("every pixel is ignored, so nothing would be compared; ignore less");
  return ignored;
}

}  // namespace headlight
