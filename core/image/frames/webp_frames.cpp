#include <webp/demux.h>

#include "core/base/late_library.h"
#include "core/image/checks.h"
#include "core/image/codecs/decode.h"
#include "core/image/frames/frame_reader.h"

namespace headlight {
namespace {

const LateLibrary& libwebpdemux() {
  static const LateLibrary library(WEBPDEMUX_LIBRARY);
  return library;
}

#define WEBPDEMUX(function) LATE_FUNCTION(libwebpdemux(), function)

class WebpFrames : public FrameReader {
 public:
  WebpFrames(std::string_view bytes, const Location& where) : where_(where) {
    libwebpdemux().require(where, WEBPDEMUX_PACKAGE);
    const WebPData data{unsignedBytes(bytes), bytes.size()};
    if (WebPGetInfo(data.bytes, data.size, &size_.x, &size_.y) == 0) throw damagedImage(where);
    checkImageSize(size_, SIZE_MAX, where);
    decoder_ = {WEBPDEMUX(WebPAnimDecoderNewInternal)(&data, nullptr, WEBP_DEMUX_ABI_VERSION),
                WEBPDEMUX(WebPAnimDecoderDelete)};
    if (!decoder_ || WEBPDEMUX(WebPAnimDecoderGetInfo)(decoder_.get(), &info_) == 0 ||
        info_.frame_count == 0 || size_ != ivec2(info_.canvas_width, info_.canvas_height))
      throw damagedImage(where);
  }

  std::optional<StoredFrame> next() override {
    if (WEBPDEMUX(WebPAnimDecoderHasMoreFrames)(decoder_.get()) == 0) return std::nullopt;
    uint8_t* pixels = nullptr;
    const int start = milliseconds_;
    if (WEBPDEMUX(WebPAnimDecoderGetNext)(decoder_.get(), &pixels, &milliseconds_) == 0)
      throw damagedImage(where_);
    StoredFrame frame{.image = Image(size_, true),
                      .delay = (static_cast<double>(milliseconds_) - start) / 1000,
                      .plays = static_cast<int>(info_.loop_count)};
    std::copy_n(pixels, areaOf(size_) * 4, &frame.image.pixels[0].r);
    return frame;
  }

 private:
  Location where_;
  ivec2 size_{0};
  std::unique_ptr<WebPAnimDecoder, void (*)(WebPAnimDecoder*)> decoder_{nullptr, nullptr};
  WebPAnimInfo info_{};
  int milliseconds_ = 0;
};

}  // namespace

std::unique_ptr<FrameReader> readWebpFrames(std::string_view bytes, const Location& where) {
  return std::make_unique<WebpFrames>(bytes, where);
}

}  // namespace headlight
