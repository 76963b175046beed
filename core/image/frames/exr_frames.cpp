// Every channel of an EXR as floats.
#include "core/base/text/strings.h"
#include "core/image/checks.h"
#include "core/image/codecs/exr.h"
#include "core/image/codecs/exr_channels.h"
#include "core/image/frames/frame_reader.h"

namespace headlight {
namespace {

NumberImage lightImage(ivec2 size, const std::vector<std::string>& names) {
  NumberImage image{NumberImage::Kind::Light, size, names.size(),
                    "the channels " + quotedList(names, names.size())};
  image.storeAs<float>();
  image.bytes.resize(areaOf(size) * names.size() * sizeof(float));
  return image;
}

class ExrFrames : public FrameReader {
 public:
  ExrFrames(std::string_view bytes, const Location& where, Log& log)
      : bytes_(bytes), where_(where), log_(log), file_(bytes, where), partCount_(file_.partCount()) {}

  std::optional<StoredFrame> next() override {
    if (partsRead_ >= partCount_) return std::nullopt;
    const ExrChannels::Primitive part = file_.part(partsRead_++);
    StoredFrame frame;
    frame.numbers = part.isReadable ? readChannels(part) : readColors(part.size);
    return frame;
  }

 private:
  NumberImage readColors(ivec2 size) {
    log_.note(where_,
              "it is lossy or subsampled, so only the colour and alpha of its first part are compared, as "
              "half floats");
    partCount_ = 0;
    NumberImage image = lightImage(size, {"R", "G", "B", "A"});
    const std::vector<vec4> light = decodeExrLight(bytes_, where_);
    if (light.size() != areaOf(size)) throw damagedImage(where_);
    image.bytes.assign(reinterpret_cast<const char*>(light.data()), image.bytes.size());
    return image;
  }

  NumberImage readChannels(const ExrChannels::Primitive& part) const {
    std::vector<std::string> names = part.channels;
    if (part.has("R") && part.has("G") && part.has("B")) {
      std::erase_if(names, [](const std::string& name) { return isOneOf(name, "R G B A"); });
      names.insert(names.begin(), {"R", "G", "B", "A"});
    }
    NumberImage image = lightImage(part.size, names);
    file_.forEachPixel(part, names, [&](ivec2 at, std::span<const float> values) {
      std::memcpy(&image.bytes[indexIn(part.size, at) * values.size_bytes()], values.data(),
                  values.size_bytes());
    });
    return image;
  }

  std::string_view bytes_;
  Location where_;
  Log& log_;
  ExrChannels file_;
  int partCount_;
  int partsRead_ = 0;
};

}  // namespace

std::unique_ptr<FrameReader> readExrFrames(std::string_view bytes, const Location& where, Log& log) {
  return std::make_unique<ExrFrames>(bytes, where, log);
}

}  // namespace headlight
