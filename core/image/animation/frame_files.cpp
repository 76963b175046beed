// A sequence as numbered stills.
#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/image/animation/sequence_writer.h"
#include "core/image/codecs/encode.h"
#include "core/image/codecs/png.h"

namespace headlight {
namespace {

constexpr std::string_view placeholder = "{frame}";

constexpr std::string_view escapedPlaceholder = "{{frame}}";

std::string patternOf(const SequenceSpec& spec) {
  const std::string name = spec.output.string();
  const std::string ending = endingOf(spec.output);
  const bool isPattern = isFramePattern(name);
  const bool namesOtherFile =
      ending == ".avi" || ending == ".mov" || ending == ".mkv" || ending == ".m4v" || ending == ".mpg";
  if (name == "-" || namesOtherFile || isPattern != hasStillEnding(name)) {
    throw InputError({name},
                     "frames cannot go there; give a folder, a pattern like out/f{{frame}}.png, or a .gif, "
                     ".apng, .webp, .mp4, .webm or .html, or add --columns for a sprite sheet");
  }
  if (isPattern) checkStillFormat(name, spec.size, spec.hasAlpha);
  return isPattern ? name : (spec.output / "{frame}.png").string();
}

std::string fileOfFrame(std::string_view pattern, size_t index, const std::vector<std::string>& names) {
  const std::string number = names.empty() ? fmt::format("{:04}", index) : names[index];
  std::string name;
  for (size_t at = pattern.find(escapedPlaceholder); at != std::string_view::npos;
       at = pattern.find(escapedPlaceholder)) {
    name.append(replaced(pattern.substr(0, at), placeholder, number)).append(placeholder);
    pattern.remove_prefix(at + escapedPlaceholder.size());
  }
  return name + replaced(pattern, placeholder, number);
}

class FrameFiles : public SequenceWriter {
 public:
  FrameFiles(const SequenceSpec& spec, Files& files, Log& log)
      : frames_(spec.frames),
        quality_(spec.quality),
        files_(files),
        log_(log),
        pattern_(patternOf(spec)),
        names_(spec.names),
        cameraNames_(spec.cameraNames) {}

  std::string encode(const Image& frame) const override { return encodeStill(frame, pattern_, quality_); }

  void append(size_t index, std::string_view encoded) override {
    const std::string file = fileOfFrame(pattern_, index, names_);
    const bool isNamed = !cameraNames_.empty() && cameraNames_[index] != fmt::format("{:04}", index);
    if (!isNamed || !encoded.starts_with(pngSignature)) return files_.write(file, encoded);
    files_.write(file, withPngText(std::string(encoded), frameKeyword, cameraNames_[index]));
  }

  void finish() override {
    std::error_code error;
    if (const std::string next = fileOfFrame(pattern_, frames_, {});
        names_.empty() && fs::exists(next, error))
      log_.warn({next},
                "this looks like the next frame, but is not known as one, and was left; move it away");
  }

 private:
  size_t frames_;
  std::optional<int> quality_;
  Files& files_;
  Log& log_;
  std::string pattern_;
  std::vector<std::string> names_;
  std::vector<std::string> cameraNames_;
};

}  // namespace

bool isFramePattern(const fs::path& output) {
  return replaced(output.string(), escapedPlaceholder, "").find(placeholder) != std::string::npos;
}

std::vector<std::string> frameFileNames(const SequenceSpec& spec) {
  const std::string pattern = patternOf(spec);
  std::vector<std::string> names(spec.frames);
  for (size_t i = 0; i < names.size(); ++i) names[i] = fileOfFrame(pattern, i, spec.names);
  return names;
}

std::pair<std::string, std::string> frameAffixes(const SequenceSpec& spec) {
  const std::vector<std::string> parts = split(fileOfFrame(patternOf(spec), 0, {std::string(1, '\0')}), '\0');
  return {parts.front(), parts.back()};
}

std::string withLiteralFrame(std::string_view name) {
  return replaced(name, placeholder, escapedPlaceholder);
}

std::string withoutFrameEscapes(std::string_view pattern) {
  return replaced(pattern, escapedPlaceholder, placeholder);
}

std::unique_ptr<SequenceWriter> openFrameFiles(const SequenceSpec& spec, Files& files, Log& log) {
  return std::make_unique<FrameFiles>(spec, files, log);
}

}  // namespace headlight
