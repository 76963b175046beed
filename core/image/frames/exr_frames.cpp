// Every channel of an EXR as floats.
#include "core/base/text/strings.h"
#include "core/image/codecs/exr_reader.h"
#include "core/image/frames/frame_reader.h"

namespace headlight {
namespace {

class ExrFrames : public FrameReader {
 public:
  ExrFrames(std::string_view bytes, const Location& where, Log& log)
      : where_(where), log_(log), file_(bytes, where), partCount_(file_.partCount()) {}

  std::optional<StoredFrame> next() override {
    if (partsRead_ >= partCount_) return std::nullopt;
    const ExrReader::Part part = file_.part(partsRead_++);
    std::vector<std::string> names = part.channels;
    if (part.asHalves) {
      log_.note(where_,
                "it is lossy or subsampled, so only the colour and alpha of its first part are compared, as "
                "half floats");
      partCount_ = 0;
      names = {"R", "G", "B", "A"};
    } else if (part.has("R") && part.has("G") && part.has("B")) {
      std::erase_if(names, [](const std::string& name) { return isOneOf(name, "R G B A"); });
      names.insert(names.begin(), {"R", "G", "B", "A"});
    }
    NumberImage image{NumberImage::Kind::Light, part.size, names.size(),
                      "the channels " + quotedList(names, names.size())};
    image.storeAs<float>();
    image.bytes.resize(areaOf(part.size) * names.size() * sizeof(float));
    file_.forEachPixel(part, names, [&](ivec2 at, std::span<const float> values) {
      std::memcpy(&image.bytes[indexIn(part.size, at) * values.size_bytes()], values.data(),
                  values.size_bytes());
    });
    StoredFrame frame;
    frame.numbers = std::move(image);
    return frame;
  }

 private:
  Location where_;
  Log& log_;
  ExrReader file_;
  int partCount_;
  int partsRead_ = 0;
};

}  // namespace

std::unique_ptr<FrameReader> readExrFrames(std::string_view bytes, const Location& where, Log& log) {
  return std::make_unique<ExrFrames>(bytes, where, log);
}

}  // namespace headlight
