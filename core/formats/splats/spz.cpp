// Niantic's SPZ. Versions 2 and 3 come here with their gzip undone; version 4 packs each array with
// Zstandard.
#include "core/base/binary/bytes.h"
#include "core/base/binary/zstandard.h"
#include "core/base/parallel.h"
#include "core/formats/splats/splat_builder.h"
#include "core/formats/splats/spz_extensions.h"

namespace headlight {
namespace {

class SpzReader {
 public:
  explicit SpzReader(const ModelSource& source) : source_(source) {
    if (!source.bytes.starts_with("NGSP"))
      throw InputError(source.at(),
                       "this is not an SPZ file, whose data starts with 'NGSP'; check its ending");
    const std::string_view header = range(0, 16);
    version_ = load<uint32_t>(&header[4]);
    count_ = load<uint32_t>(&header[8]);
    const size_t degree = load<uint8_t>(&header[12]);
    harmonicCount_ = degree * (degree + 2);
    step_ = std::ldexp(1.0F, -load<uint8_t>(&header[13]));
    isAntialiased_ = (header[14] & 1) != 0;
    hasExtensions_ = (header[14] & 2) != 0;
    if (version_ < 2 || version_ > 4)
      throw InputError(source.at(), "SPZ version {} is not read; save it as version 2, 3 or 4", version_);
    if (degree > 4)
      throw InputError(source.at(), "byte 12 gives harmonics of degree {}, past 4; export it again", degree);
  }

  Model read() {
    findArrays();
    SplatBuilder builder(count_, harmonicCount_, source_);
    if (isAntialiased_) builder.markAntialiased();
    parallelBatches(count_, 1 << 14, [&](size_t first, size_t end) {
      for (size_t i = first; i < end; ++i) {
        builder.set(i, {.centre = centreOf(i),
                        .scale = glm::exp(threeOf(Scales, i) / 16.0F - 10.0F),
                        .rotation = rotationOf(i),
                        .color = colorOfHarmonic((threeOf(Colors, i) / 255.0F - 0.5F) / 0.15F),
                        .opacity = byteOf(Opacities, i) / 255});
        builder.setHarmonics(i, [&](size_t harmonic, size_t channel) {
          return byteOf(Harmonics, (i * harmonicCount_ + harmonic) * 3 + channel) / 128 - 1;
        });
      }
    });
    Model model = builder.finish();
    if (hasExtensions_) applySpzExtensions(extensions_, source_, model);
    return model;
  }

 private:
  enum Array : size_t { Centres, Opacities, Colors, Scales, Rotations, Harmonics, ArrayCount };

  std::string_view range(uint64_t first, uint64_t size) const {
    const std::string_view bytes = source_.bytes;
    if (first <= bytes.size() && size <= bytes.size() - first) return bytes.substr(first, size);
    throw InputError(
        source_.at(),
        "its header asks for {} bytes at byte {}, past the end at {}; it is cut short, so copy it "
        "again",
        size, first, bytes.size());
  }

  void findArrays() {
    const std::array<size_t, ArrayCount> widths = {9, 1, 3, 3, version_ == 2 ? 3U : 4U, harmonicCount_ * 3};
    const size_t table = version_ == 4 ? load<uint32_t>(range(16, 4).data()) : 0;
    size_t at = version_ == 4 ? table + size_t{16} * load<uint8_t>(&source_.bytes[15]) : 16;
    for (size_t i = 0; i < ArrayCount && count_ * widths[i] > 0; ++i) {
      const size_t size = count_ * widths[i];
      arrays_[i] = range(at, version_ == 4 ? load<uint64_t>(range(table + 16 * i, 16).data()) : size);
      const size_t start = std::exchange(at, at + arrays_[i].size());
      if (version_ < 4) continue;
      std::optional<std::string> bytes = unpackZstandard(arrays_[i], size, source_.at());
      if (!bytes) {
        throw InputError(source_.at(),
                         "the array at byte {} is damaged, or too short for {} splats; copy it again", start,
                         count_);
      }
      arrays_[i] = unpacked_[i] = std::move(*bytes);
    }
    // Version 4 has its extensions between its header of 32 bytes and its table.
    extensions_ =
        version_ == 4 ? range(0, table).substr(std::min<size_t>(table, 32)) : source_.bytes.substr(at);
  }

  float byteOf(Array array, size_t at) const { return load<uint8_t>(&arrays_[array][at]); }
  vec3 threeOf(Array array, size_t index) const {
    return {byteOf(array, 3 * index), byteOf(array, 3 * index + 1), byteOf(array, 3 * index + 2)};
  }

  /// Each coordinate is a signed 24-bit number of steps.
  vec3 centreOf(size_t index) const {
    vec3 centre;
    for (size_t axis = 0; axis < 3; ++axis) {
      const char* bytes = &arrays_[Centres][index * 9 + axis * 3];
      centre[static_cast<int>(axis)] =
          static_cast<float>(load<int8_t>(bytes + 2) * 65536 + load<uint16_t>(bytes)) * step_;
    }
    return centre;
  }

  /// One part of the quaternion is left out: w in version 2, and later the largest, which two bits name.
  vec4 rotationOf(size_t index) const {
    vec4 rotation(0);
    int left = 3;
    if (version_ == 2) {
      rotation = vec4(threeOf(Rotations, index) / 127.5F - 1.0F, 0);
    } else {
      auto word = load<uint32_t>(&arrays_[Rotations][index * 4]);
      left = static_cast<int>(word >> 30);
      for (int i = 3; i >= 0; --i) {
        if (i == left) continue;
        const float size = static_cast<float>(word & 511) / 511 / std::numbers::sqrt2_v<float>;
        rotation[i] = (word & 512) != 0 ? -size : size;
        word >>= 10;
      }
    }
    rotation[left] = std::sqrt(std::max(1 - glm::dot(rotation, rotation), 0.0F));
    return rotation;
  }

  const ModelSource& source_;
  uint32_t version_ = 0;
  size_t count_ = 0;
  size_t harmonicCount_ = 0;
  float step_ = 1;
  bool isAntialiased_ = false;
  bool hasExtensions_ = false;
  std::string_view extensions_;
  std::array<std::string_view, ArrayCount> arrays_;
  std::array<std::string, ArrayCount> unpacked_;
};

}  // namespace

Model readSpz(const ModelSource& source) {
  return SpzReader(source).read();
}

}  // namespace headlight
