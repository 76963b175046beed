#include "core/image/codecs/exr.h"

#include <ImfCRgbaFile.h>

#include <glm/gtc/packing.hpp>

#include "core/base/system/destination.h"
#include "core/image/checks.h"
#include "core/image/codecs/exr_library.h"
#include "core/image/codecs/exr_reader.h"
#include "core/image/color.h"

namespace headlight {
namespace {

/// Makes a value finite and not negative. An infinite one has overflowed a half float.
float usableLight(float value) {
  return !(value > 0) ? 0 : std::isinf(value) ? largestHalf : std::min(value, brightestSky);
}

vec3 usableColor(std::span<const float> rgb) {
  return {usableLight(rgb[0]), usableLight(rgb[1]), usableLight(rgb[2])};
}

}  // namespace

ExrImage decodeExr(std::string_view bytes, const Location& where) {
  const ExrReader file(bytes, where);
  ExrReader::Part part = file.part(0);
  part.asHalves = true;  // They are finer than a texture's 8 bits.
  ExrImage image{Image(part.size, false), Image(part.size, false)};
  file.forEachPixel(part, {"R", "G", "B", "A"}, [&](ivec2 at, std::span<const float> rgba) {
    const float alpha = usableLight(rgba[3]);
    const vec3 straight = usableColor(rgba) / (alpha > 0 && alpha < 1 ? alpha : 1);
    image.asColors.at(at.x, at.y) = toPixel(vec4(linearToSrgb(glm::min(straight, 1.0F)), alpha));
    image.asNumbers.at(at.x, at.y) = toPixel(vec4(straight, alpha));
    if (image.asNumbers.at(at.x, at.y).a < 255) image.asColors.hasAlpha = image.asNumbers.hasAlpha = true;
  });
  return image;
}

Panorama decodeExrPanorama(std::string_view bytes, const Location& where, Log& log) {
  const ExrReader file(bytes, where);
  ExrReader::Part part = file.part(0);
  std::vector<std::string> names = {"R", "G", "B"};
  if (part.has("Y") && !part.has("R") && !part.has("RY")) names.assign(3, "Y");
  if (!std::ranges::all_of(names, [&](const std::string& name) { return part.has(name); }))
    part.asHalves = true;
  PanoramaSum sum(part.size);
  float brightest = 0;
  file.forEachPixel(part, names, [&](ivec2 at, std::span<const float> rgb) {
    const vec3 light = usableColor(rgb);
    sum.add(at, light);
    brightest = std::max(brightest, largest(light));
  });
  // Lossy compression blurs a clipped sun to a little below the limit.
  if (part.asHalves && brightest > 0.95F * largestHalf) {
    log.warn(where,
             "with this compression, light stops at 65,504, so its sun may be too faint; save the original "
             "with ZIP or PIZ");
  }
  return sum.take();
}

std::string encodeExr(ivec2 size, bool hasAlpha, const std::function<vec4(size_t pixel)>& lightAt,
                      const Location& output) {
  libopenexr().require(output, OPENEXR_PACKAGE);
  std::vector<ImfRgba> halves;
  halves.reserve(areaOf(size));
  for (size_t i = 0; i < areaOf(size); ++i) {
    const glm::u16vec4 half = glm::packHalf(glm::min(lightAt(i), largestHalf));
    halves.push_back({half.r, half.g, half.b, half.a});
  }
  const std::unique_ptr<ImfHeader, void (*)(ImfHeader*)> header(OPENEXR(ImfNewHeader)(),
                                                                OPENEXR(ImfDeleteHeader));
  if (!header) throw std::bad_alloc();
  for (const auto setWindow : {OPENEXR(ImfHeaderSetDataWindow), OPENEXR(ImfHeaderSetDisplayWindow)})
    setWindow(header.get(), 0, 0, size.x - 1, size.y - 1);
  OPENEXR(ImfHeaderSetCompression)(header.get(), IMF_ZIP_COMPRESSION);
  OPENEXR(ImfHeaderSetStringAttribute)(header.get(), "headlight", makersMark.data());

  const Descriptor memory = memoryFile("");
  ImfOutputFile* file = OPENEXR(ImfOpenOutputFile)(pathOf(memory).c_str(), header.get(),
                                                   hasAlpha ? IMF_WRITE_RGBA : IMF_WRITE_RGB);
  const bool isWritten =
      file != nullptr &&
      OPENEXR(ImfOutputSetFrameBuffer)(file, halves.data(), 1, static_cast<size_t>(size.x)) != 0 &&
      OPENEXR(ImfOutputWritePixels)(file, size.y) != 0;
  if ((file != nullptr && OPENEXR(ImfCloseOutputFile)(file) == 0) || !isWritten)
    throw MachineError("{} could not be encoded; free some memory, or write a .png", output.file);
  lseek(memory.get(), 0, SEEK_SET);
  return readAll(memory.get());
}

}  // namespace headlight
