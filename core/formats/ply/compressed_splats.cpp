#include "core/base/binary/bytes.h"
#include "core/formats/ply/ply_values.h"
#include "core/formats/ply/splat_ply.h"

namespace headlight {
namespace {

constexpr size_t splatsPerChunk = 256;

struct SplatChunk {
  Bounds centres;
  Bounds logScales;
  Bounds colors;
};

/// The bounds of the values whose names are this prefix and each letter. Older files have none for colours.
Bounds boundsIn(const PlyElement& chunks, const std::vector<double>& row, std::string_view prefix,
                std::string_view letters) {
  Bounds bounds{dvec3(0), dvec3(1)};
  for (int i = 0; i < 3; ++i) {
    const std::string name = std::string(prefix) + letters[static_cast<size_t>(i)];
    if (const auto column = chunks.columnOf("min_" + name)) bounds.min[i] = row[*column];
    if (const auto column = chunks.columnOf("max_" + name)) bounds.max[i] = row[*column];
  }
  return bounds;
}

vec3 unpackVector(uint32_t word, const Bounds& bounds) {
  return glm::mix(bounds.min, bounds.max,
                  dvec3(word >> 21, word >> 11 & 1023, word & 2047) / dvec3(2047, 1023, 2047));
}

/// Two bits say which of w, x, y and z is the largest, and the other three have ten each.
vec4 unpackRotation(uint32_t word) {
  const vec3 others = (vec3(word >> 20 & 1023, word >> 10 & 1023, word & 1023) / 1023.0F - 0.5F) *
                      std::numbers::sqrt2_v<float>;
  const auto left = static_cast<int>(word >> 30);
  vec4 rotation;
  for (int i = 0; i < 4; ++i) {
    rotation[(i + 3) % 4] =
        i == left ? std::sqrt(std::max(1 - glm::dot(others, others), 0.0F)) : others[i < left ? i : i - 1];
  }
  return rotation;
}

/// A byte stands for the middle of its step from −4 to 4, except at the two ends.
float unpackHarmonic(double byte) {
  return byte <= 0 ? -4 : byte >= 255 ? 4 : static_cast<float>((byte + 0.5) / 32 - 4);
}

void readPackedSplats(const PlyHeader& header, PlyBinaryValues& values, SplatBuilder& builder) {
  const PlyElement& splats = header.elements[1];
  std::vector<double> row;
  std::vector<SplatChunk> chunks;
  for (const PlyElement& element = header.elements[0]; chunks.size() < element.count;) {
    readPlyRow(element, values, row);
    chunks.push_back({boundsIn(element, row, "", "xyz"), boundsIn(element, row, "scale_", "xyz"),
                      boundsIn(element, row, "", "rgb")});
  }
  const std::array columns = {splats.columnOf("packed_position"), splats.columnOf("packed_scale"),
                              splats.columnOf("packed_rotation"), splats.columnOf("packed_color")};
  const auto word = [&](size_t i) { return wordOf(row[columns[i].value_or(0)]); };
  for (size_t i = 0; i < splats.count; ++i) {
    readPlyRow(splats, values, row);
    const auto& [centres, logScales, colors] = chunks[i / splatsPerChunk];
    const uint32_t packed = word(3);
    const dvec4 color = dvec4(packed >> 24, packed >> 16 & 255, packed >> 8 & 255, packed & 255) / 255.0;
    builder.set(i, {.centre = unpackVector(word(0), centres),
                    .scale = glm::exp(unpackVector(word(1), logScales)),
                    .rotation = unpackRotation(word(2)),
                    .color = glm::mix(colors.min, colors.max, dvec3(color)),
                    .opacity = static_cast<float>(color.a)});
  }
}

}  // namespace

bool holdsCompressedSplats(const PlyHeader& header) {
  return header.elements.size() >= 2 && header.elements[0].name == "chunk" &&
         header.elements[0].columnOf("min_x") && header.elements[1].columnOf("packed_position");
}

Model readCompressedSplats(const PlyHeader& header, const ModelSource& source) {
  const std::vector<PlyElement>& elements = header.elements;
  const size_t count = elements[1].count;
  if (count > elements[0].count * splatsPerChunk) {
    throw InputError(source.at(), "{} splats need more than its {} chunks of {}; export it again", count,
                     elements[0].count, splatsPerChunk);
  }
  for (const char* name : {"packed_rotation", "packed_scale", "packed_color"}) {
    if (!elements[1].columnOf(name))
      throw InputError(source.at(), "its splats have no '{}'; export it again", name);
  }
  const PlyElement* harmonics = elements.size() > 2 && elements[2].name == "sh" ? &elements[2] : nullptr;
  if (harmonics != nullptr && harmonics->count != count) {
    throw InputError(source.at(), "it has {} splats, but harmonics for {}; export it again", count,
                     harmonics->count);
  }
  const size_t harmonicCount = harmonics != nullptr ? harmonics->properties.size() / 3 : 0;
  SplatBuilder builder(count, harmonicCount, source);
  PlyBinaryValues values(header, source);
  readPackedSplats(header, values, builder);
  std::vector<double> row;
  for (size_t i = 0; harmonics != nullptr && i < count; ++i) {
    readPlyRow(*harmonics, values, row);
    builder.setHarmonics(i, [&](size_t harmonic, size_t channel) {
      return unpackHarmonic(row[channel * harmonicCount + harmonic]);
    });
  }
  return finishPlySplats(builder, header, source);
}

}  // namespace headlight
