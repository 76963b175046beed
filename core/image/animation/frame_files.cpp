// A sequence as numbered stills.
#include "core/base/input_file.h"
#include "core/base/output_file.h"
#include "core/base/strings.h"
#include "core/image/animation/sequence_writer.h"
#include "core/image/jpeg.h"
#include "core/image/png.h"

namespace headlight {
namespace {

constexpr std::string_view placeholder = "{frame}";

constexpr std::string_view escapedPlaceholder = "{{frame}}";

class FrameFiles : public SequenceWriter {
 public:
  FrameFiles(const SequenceSpec& spec, Log& log) : frames_(spec.frames), log_(log) {
    const std::string name = spec.output.string();
    const std::string ending = endingOf(spec.output);
    const bool isPattern = replaced(name, escapedPlaceholder, "").find(placeholder) != std::string::npos;
    const bool namesJpeg = ending == ".jpg" || ending == ".jpeg";
    const bool namesOtherFile =
        ending == ".avi" || ending == ".mov" || ending == ".mkv" || ending == ".m4v" || ending == ".mpg";
    if (name == "-" || namesOtherFile || isPattern != (ending == ".png" || namesJpeg)) {
      throw InputError({name},
                       "frames cannot go there; give a folder, a pattern like out/f{{frame}}.png, or a .gif, "
                       ".apng, .webp, .mp4 or .webm");
    }
    if (namesJpeg && spec.hasAlpha)
      throw InputError({name}, "JPEG has no transparency; write PNGs, or give --background a colour");
    isJpeg_ = namesJpeg;
    pattern_ = isPattern ? name : (spec.output / "{frame}.png").string();
  }

  std::string encode(const Image& frame) const override {
    return isJpeg_ ? encodeJpeg(frame) : encodePng(frame);
  }

  void append(size_t index, std::string_view encoded) override { writeFile(fileOf(index), encoded); }

  std::vector<std::string> finish() override {
    std::error_code error;
    if (fs::exists(fileOf(frames_), error)) {
      log_.note({fileOf(frames_)},
                "this and any later frames are from an earlier run, and were left as they are");
    }
    std::vector<std::string> names(frames_);
    for (size_t i = 0; i < frames_; ++i) names[i] = fileOf(i);
    return names;
  }

  std::string fileOf(size_t index) const override {
    std::string name;
    std::string_view rest = pattern_;
    for (size_t at = rest.find(escapedPlaceholder); at != std::string_view::npos;
         at = rest.find(escapedPlaceholder)) {
      name.append(replaced(rest.substr(0, at), placeholder, fmt::format("{:04}", index))).append(placeholder);
      rest.remove_prefix(at + escapedPlaceholder.size());
    }
    return name + replaced(rest, placeholder, fmt::format("{:04}", index));
  }

 private:
  size_t frames_;
  Log& log_;
  std::string pattern_;
  bool isJpeg_ = false;
};

}  // namespace

std::string withLiteralFrame(std::string_view name) {
  return replaced(name, placeholder, escapedPlaceholder);
}

std::unique_ptr<SequenceWriter> openFrameFiles(const SequenceSpec& spec, Log& log) {
  return std::make_unique<FrameFiles>(spec, log);
}

}  // namespace headlight
