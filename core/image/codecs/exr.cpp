#include "core/image/codecs/exr.h"

#include <ImfCRgbaFile.h>

#include <glm/gtc/packing.hpp>

#include "core/base/late_library.h"
#include "core/base/system/descriptor.h"
#include "core/base/system/destination.h"
#include "core/image/checks.h"
#include "core/image/codecs/exr_channels.h"
#include "core/image/color.h"

namespace headlight {
namespace {

const LateLibrary& libopenexr() {
  static const LateLibrary library(OPENEXR_LIBRARY);
  return library;
}

#define OPENEXR(function) LATE_FUNCTION(libopenexr(), function)

/// The library's C interface takes only names.
std::string pathOf(const Descriptor& file) {
  return fmt::format("/proc/self/fd/{}", file.get());
}

constexpr float largestHalf = 65504;

/// Finite and not negative. An infinite value is one that overflowed a half float.
float usableLight(float value) {
  return !(value > 0) ? 0 : std::isinf(value) ? largestHalf : std::min(value, brightestSky);
}

/// It reads any compression, but only as half floats.
class ExrReader {
 public:
  ExrReader(std::string_view bytes, const Location& where) : where_(where), bytes_(memoryFile(bytes)) {
    libopenexr().require(where, "libopenexr-3-1-30");
    file_ = {OPENEXR(ImfOpenInputFile)(pathOf(bytes_).c_str()), OPENEXR(ImfCloseInputFile)};
    if (!file_) refuse();
    ivec2 last(0);
    OPENEXR(ImfHeaderDataWindow)
    (OPENEXR(ImfInputHeader)(file_.get()), &first_.x, &first_.y, &last.x, &last.y);
    size_ = glm::min(dvec2(last) - dvec2(first_) + 1.0, 1e9);
    checkImageSize(size_, bytes.size(), where);
    if ((OPENEXR(ImfInputChannels)(file_.get()) & (IMF_WRITE_RGB | IMF_WRITE_Y)) == 0)
      throw InputError(where, "the image has no R, G, B or Y channel; save it with a single layer");
  }

  ivec2 size() const { return size_; }

  /// Calls `visit` with each pixel's place and its colour, which is finite, not negative, and multiplied by
  /// its alpha.
  template <typename Visit>
  void forEachPixel(const Visit& visit) const {
    const auto value = [](ImfHalf half) { return usableLight(glm::unpackHalf1x16(half)); };
    std::vector<ImfRgba> row(static_cast<size_t>(size_.x));
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the library wants the address that x = 0 would have.
    auto* origin = reinterpret_cast<ImfRgba*>(reinterpret_cast<intptr_t>(row.data()) -
                                              first_.x * intptr_t{sizeof(ImfRgba)});
    if (OPENEXR(ImfInputSetFrameBuffer)(file_.get(), origin, 1, 0) == 0) refuse();
    for (ivec2 at(0); at.y < size_.y; ++at.y) {
      if (OPENEXR(ImfInputReadPixels)(file_.get(), first_.y + at.y, first_.y + at.y) == 0) refuse();
      at.x = 0;
      for (const ImfRgba& pixel : row) {
        visit(at, vec4(value(pixel.r), value(pixel.g), value(pixel.b), value(pixel.a)));
        ++at.x;
      }
    }
  }

 private:
  [[noreturn]] void refuse() const { throw damagedImage(where_); }

  const Location& where_;
  Descriptor bytes_;
  std::unique_ptr<ImfInputFile, int (*)(ImfInputFile*)> file_{nullptr, nullptr};
  ivec2 first_{0};
  ivec2 size_{0};
};

}  // namespace

ExrImage decodeExr(std::string_view bytes, const Location& where) {
  const ExrReader reader(bytes, where);
  ExrImage image{Image(reader.size(), false), Image(reader.size(), false)};
  reader.forEachPixel([&](ivec2 at, const vec4& stored) {
    const vec3 straight = vec3(stored) / (stored.a > 0 && stored.a < 1 ? stored.a : 1);
    image.asColors.at(at.x, at.y) = toPixel(vec4(linearToSrgb(glm::min(straight, 1.0F)), stored.a));
    image.asNumbers.at(at.x, at.y) = toPixel(vec4(straight, stored.a));
    if (image.asNumbers.at(at.x, at.y).a < 255) image.asColors.hasAlpha = image.asNumbers.hasAlpha = true;
  });
  return image;
}

std::vector<vec4> decodeExrLight(std::string_view bytes, const Location& where) {
  std::vector<vec4> light;
  ExrReader(bytes, where).forEachPixel([&](ivec2, const vec4& stored) { light.push_back(stored); });
  return light;
}

Panorama decodeExrPanorama(std::string_view bytes, const Location& where, Log& log) {
  const ExrChannels file(bytes, where);
  const ExrChannels::Primitive part = file.part(0);
  std::vector<std::string> names = {"R", "G", "B"};
  if (part.has("Y") && !part.has("R") && !part.has("RY")) names.assign(3, "Y");
  PanoramaSum sum(part.size);
  if (part.isReadable &&
      std::ranges::all_of(names, [&](const std::string& name) { return part.has(name); })) {
    file.forEachPixel(part, names, [&](ivec2 at, std::span<const float> light) {
      sum.add(at, {usableLight(light[0]), usableLight(light[1]), usableLight(light[2])});
    });
  } else {
    const ExrReader halves(bytes, where);
    if (halves.size() != part.size) throw damagedImage(where);
    bool isClipped = false;
    halves.forEachPixel([&](ivec2 at, const vec4& stored) {
      sum.add(at, stored);
      isClipped = isClipped || largest(vec3(stored)) > 0.95F * largestHalf;  // The compression blurs it.
    });
    if (isClipped) {
      log.warn(where,
               "with this compression, light stops at 65,504, so its sun may be too faint; save the original "
               "with ZIP or PIZ");
    }
  }
  return sum.take();
}

std::string encodeExr(const Image& image, const Location& output) {
  libopenexr().require(output, "libopenexr-3-1-30");
  std::vector<ImfRgba> halves;
  halves.reserve(image.light.size());
  for (const vec4& light : image.light) {
    const glm::u16vec4 half = glm::packHalf(glm::min(light, largestHalf));
    halves.push_back({half.r, half.g, half.b, half.a});
  }
  const std::unique_ptr<ImfHeader, void (*)(ImfHeader*)> header(OPENEXR(ImfNewHeader)(),
                                                                OPENEXR(ImfDeleteHeader));
  if (!header) throw std::bad_alloc();
  for (const auto setWindow : {OPENEXR(ImfHeaderSetDataWindow), OPENEXR(ImfHeaderSetDisplayWindow)})
    setWindow(header.get(), 0, 0, image.width - 1, image.height - 1);
  OPENEXR(ImfHeaderSetCompression)(header.get(), IMF_ZIP_COMPRESSION);
  OPENEXR(ImfHeaderSetStringAttribute)(header.get(), "headlight", makersMark.data());

  const Descriptor memory = memoryFile("");
  ImfOutputFile* file = OPENEXR(ImfOpenOutputFile)(pathOf(memory).c_str(), header.get(),
                                                   image.hasAlpha ? IMF_WRITE_RGBA : IMF_WRITE_RGB);
  const bool isWritten =
      file != nullptr &&
      OPENEXR(ImfOutputSetFrameBuffer)(file, halves.data(), 1, static_cast<size_t>(image.width)) != 0 &&
      OPENEXR(ImfOutputWritePixels)(file, image.height) != 0;
  if ((file != nullptr && OPENEXR(ImfCloseOutputFile)(file) == 0) || !isWritten)
    throw MachineError("{} could not be encoded; free some memory, or write a .png", output.file);
  lseek(memory.get(), 0, SEEK_SET);
  return readAll(memory.get());
}

}  // namespace headlight
