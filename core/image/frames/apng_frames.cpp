// Each frame of an animated PNG is decoded as a still PNG of its own.
#include "core/image/checks.h"
#include "core/image/codecs/png.h"
#include "core/image/codecs/png_decoder.h"
#include "core/image/frames/frame_reader.h"

namespace headlight {
namespace {

DeepPixel laidOver(DeepPixel over, DeepPixel under) {
  const double share = over.a / double{UINT16_MAX};
  const double alpha = over.a + under.a * (1 - share);
  if (alpha == 0) return DeepPixel(0);
  return glm::round(dvec4(glm::mix(dvec3(under), dvec3(over), over.a / alpha), alpha));
}

class ApngFrames : public FrameReader {
 public:
  ApngFrames(std::string_view bytes, const Location& where) : chunks_(pngChunks(bytes)), where_(where) {
    constexpr size_t ihdrSize = 13;
    if (chunks_[0].name != "IHDR" || chunks_[0].data.size() != ihdrSize || chunks_.back().name != "IEND")
      throw damagedImage(where);
    size_ = pairAt(chunks_[0].data, 0);
    checkImageSize(size_, bytes.size(), where);
    canvas_.assign(areaOf(size_), DeepPixel(0));
    for (const auto& [name, data] : chunks_) {
      if (name == "PLTE" || name == "tRNS") palette_ += pngChunk(name, data);
      if (name == "acTL" && data.size() == 8) plays_ = pairAt(data, 0).y;
    }
  }

  std::optional<StoredFrame> next() override {
    std::string_view control;
    std::string data;
    for (; at_ < chunks_.size() && (chunks_[at_].name != "fcTL" || (data.empty() && control.empty()));
         ++at_) {
      const auto& [name, content] = chunks_[at_];
      if (name == "fcTL") control = content;
      if (name == "IDAT" || name == "fdAT")
        data += content.substr(name == "fdAT" ? std::min<size_t>(4, content.size()) : 0);
    }
    if (data.empty() && control.empty() && hasBegun_) return std::nullopt;
    hasBegun_ = true;
    // What viewers that do not animate show need not be one of the frames.
    if (control.empty()) return frameOf(decode(size_, data), 0);
    constexpr size_t controlSize = 26;
    if (control.size() != controlSize) throw damagedImage(where_);
    const double ticks = load<uint16_t>(&control[20], std::endian::big);
    const double rate = load<uint16_t>(&control[22], std::endian::big);
    return frameOf(draw(control, data), ticks / (rate == 0 ? 100 : rate));
  }

 private:
  static ivec2 pairAt(std::string_view data, size_t at) {
    return glm::min(glm::uvec2(load<uint32_t>(&data[at], std::endian::big),
                               load<uint32_t>(&data[at + 4], std::endian::big)),
                    1U << 29);
  }

  std::vector<DeepPixel> decode(ivec2 size, std::string_view data) const {
    const std::string header = bigEndian(static_cast<size_t>(size.x)) +
                               bigEndian(static_cast<size_t>(size.y)).append(chunks_[0].data.substr(8));
    return decodeDeepPng(
               std::string(pngSignature) + pngChunk("IHDR", header) + palette_ + pngChunk("IDAT", data),
               where_)
        .pixels;
  }

  /// Gives the frame as it is shown, and leaves the canvas as the next frame finds it.
  std::vector<DeepPixel> draw(std::string_view control, std::string_view data) {
    enum Disposal : char { Keep, Clear, Restore };
    const ivec2 size = pairAt(control, 4);
    const ivec2 corner = pairAt(control, 12);
    if (largest(corner + size - size_) > 0) throw damagedImage(where_);
    const std::vector<DeepPixel> own = decode(size, data);
    std::vector<DeepPixel> shown = canvas_;
    for (ivec2 at(0); at.y < size.y; ++at.y) {
      for (at.x = 0; at.x < size.x; ++at.x) {
        const size_t i = indexIn(size_, corner + at);
        shown[i] = control[25] == 0 ? own[indexIn(size, at)] : laidOver(own[indexIn(size, at)], shown[i]);
        if (control[24] != Restore) canvas_[i] = control[24] == Clear ? DeepPixel(0) : shown[i];
      }
    }
    return shown;
  }

  StoredFrame frameOf(std::vector<DeepPixel> pixels, double delay) const {
    const DeepImage deep{size_, std::move(pixels)};
    if (chunks_[0].data[8] == 16) return {.numbers = levelsOf(deep), .delay = delay, .plays = plays_};
    return {.image = deep.rounded(), .delay = delay, .plays = plays_};
  }

  std::vector<PngChunk> chunks_;
  Location where_;
  size_t at_ = 0;
  bool hasBegun_ = false;
  ivec2 size_{0};
  std::string palette_;
  int plays_ = 0;
  std::vector<DeepPixel> canvas_;
};

}  // namespace

std::unique_ptr<FrameReader> readApngFrames(std::string_view bytes, const Location& where) {
  return std::make_unique<ApngFrames>(bytes, where);
}

}  // namespace headlight
