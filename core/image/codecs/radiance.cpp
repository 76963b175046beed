#include "core/image/codecs/radiance.h"

#include "core/base/text/strings.h"
#include "core/image/checks.h"
#include "core/image/image.h"

namespace headlight {
namespace {

std::vector<std::string> wordsIn(std::string_view line) {
  std::vector<std::string> words = split(replaced(line, "\t", " "), ' ');
  std::erase(words, "");
  return words;
}

class RadianceReader {
 public:
  RadianceReader(std::string_view bytes, const Location& where, Log& log)
      : rest_(bytes), where_(where), log_(log) {}

  Panorama read() {
    if (!rest_.starts_with("#?"))
      throw InputError(where_, "this is not a Radiance .hdr image, nor an .exr; save it as one");
    for (std::string_view line = takeLine(); !line.empty(); line = takeLine()) readVariable(line);
    readResolution();

    PanoramaSum sum(size_);
    const int along = 1 - across_;
    std::vector<Pixel> scanline(static_cast<size_t>(size_[along]));
    for (ivec2 at(0); at[across_] < size_[across_]; ++at[across_]) {
      readScanline(scanline);
      for (at[along] = 0; at[along] < size_[along]; ++at[along])
        sum.add(glm::mix(at, size_ - 1 - at, isReversed_), radianceOf(scanline.data()[at[along]]));
    }
    return sum.take();
  }

 private:
  [[noreturn]] void refuse() const { throw damagedImage(where_); }

  std::string_view take(size_t count) {
    if (count > rest_.size()) refuse();
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return taken;
  }
  uint8_t takeByte() { return static_cast<uint8_t>(take(1)[0]); }
  std::string_view takeLine() { return trimmed(take(std::min(rest_.find('\n'), rest_.size()) + 1)); }

  void readVariable(std::string_view line) {
    const std::string_view name = line.substr(0, line.find('='));
    const std::string_view value = trimmed(line.substr(std::min(name.size() + 1, line.size())));
    std::vector<double> numbers;
    for (const std::string& word : wordsIn(value)) numbers.push_back(parseNumber(word).value_or(0));
    if (name == "FORMAT" && value != "32-bit_rle_rgbe") {
      throw InputError(where_, "its colours are {}, which is not read; save it as RGBE",
                       value == "32-bit_rle_xyze" ? "XYZE (32-bit_rle_xyze)" : quote(value));
    }
    // Some writers put zeros here for "the usual ones".
    if (name == "PRIMARIES" && numbers.size() == 8 && numbers[0] != 0 &&
        (std::abs(numbers[0] - 0.64) > 0.02 || std::abs(numbers[2] - 0.3) > 0.02)) {
      log_.warn(where_,
                "its PRIMARIES are not read, so its colours are taken as sRGB's; convert it to those");
    }
    if (name != "EXPOSURE" && name != "COLORCORR") return;
    if (name == "EXPOSURE" && !numbers.empty()) numbers.assign(3, double{numbers[0]});
    numbers.resize(3);
    // The pixels were multiplied by each of these.
    const vec3 undone = scale_ / vec3(numbers[0], numbers[1], numbers[2]);
    if (isFinite(undone) && largest(-undone) < 0) {
      scale_ = undone;
    } else {
      log_.note(where_, "its {} is not a number above 0, so it is taken as 1", name);
    }
  }

  /// As in "-Y 512 +X 1024", where Y points up, and the second axis is that of a scanline.
  void readResolution() {
    const std::vector<std::string> words = wordsIn(takeLine());
    if (words.size() != 4) refuse();
    for (const size_t i : {size_t{0}, size_t{2}}) {
      const std::string& axis = words[i];
      if (axis != "-Y" && axis != "+Y" && axis != "+X" && axis != "-X") refuse();
      constexpr int widest = 16'384;
      const long long count = parseInteger(words[i + 1]).value_or(0);
      if (count > widest)
        throw InputError(where_, "its size passes the limit of {} a side; scale it down", widest);
      size_[axis[1] - 'X'] = static_cast<int>(std::max(count, 0LL));
      isReversed_[axis[1] - 'X'] = axis == "+Y" || axis == "-X";
    }
    across_ = words[0][1] - 'X';
    // A scanline takes four bytes at the least.
    if (size_.x == 0 || size_.y == 0 || rest_.size() / 4 < static_cast<size_t>(size_[across_])) refuse();
  }

  void readScanline(std::vector<Pixel>& pixels) {
    const bool hasChannelRuns =
        pixels.size() >= 8 && rest_.size() >= 4 && rest_.starts_with("\2\2") && (rest_[2] & 0x80) == 0;
    if (!hasChannelRuns) return readPixelRuns(pixels);
    take(2);
    const size_t high = takeByte();
    if ((high << 8 | takeByte()) != pixels.size()) refuse();
    for (int channel = 0; channel < 4; ++channel) {
      for (size_t x = 0; x < pixels.size();) {
        const size_t code = takeByte();
        const bool repeats = code > 128;
        const size_t count = repeats ? code - 128 : code;
        if (count == 0 || count > pixels.size() - x) refuse();
        const std::string_view values = take(repeats ? 1 : count);
        for (size_t i = 0; i < count; ++i)
          pixels[x++][channel] = static_cast<uint8_t>(values[repeats ? 0 : i]);
      }
    }
  }

  /// The older form: plain pixels, where (1, 1, 1, n) repeats the last one, and each further such counts in
  /// units 256 times as large.
  void readPixelRuns(std::vector<Pixel>& pixels) {
    int shift = 0;
    for (size_t x = 0; x < pixels.size();) {
      const std::string_view bytes = take(4);
      const Pixel pixel(bytes[0], bytes[1], bytes[2], bytes[3]);
      const bool repeats = bytes.starts_with("\1\1\1");
      const size_t count = repeats ? size_t{pixel.a} << shift : 1;
      if (count > pixels.size() - x || shift > 16) refuse();
      if (!repeats) last_ = pixel;
      shift = repeats ? shift + 8 : 0;
      std::fill_n(&pixels[x], count, last_);
      x += count;
    }
  }

  vec3 radianceOf(Pixel rgbe) const {
    return rgbe.a == 0 ? vec3(0)
                       : glm::min(vec3(rgbe) * std::ldexp(1.0F, rgbe.a - 136) * scale_, brightestSky);
  }

  std::string_view rest_;
  const Location& where_;
  Log& log_;
  vec3 scale_{1};
  ivec2 size_{0};
  glm::bvec2 isReversed_{false};
  /// The axis that runs from one scanline to the next.
  int across_ = 1;
  Pixel last_{0};
};

}  // namespace

Panorama decodeRadiance(std::string_view bytes, const Location& where, Log& log) {
  return RadianceReader(bytes, where, log).read();
}

}  // namespace headlight
