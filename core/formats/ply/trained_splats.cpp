#include "core/base/parallel.h"
#include "core/formats/ply/ply_values.h"
#include "core/formats/ply/splat_ply.h"

namespace headlight {
namespace {

using SplatProperties = std::array<std::string_view, 14>;

/// Flat splats (Huang et al. 2024) lack the last. nerfstudio's rgb mode has plain colours.
SplatProperties splatPropertiesFor(const PlyElement& vertices) {
  SplatProperties names = {"x",     "y",     "z",     "f_dc_0", "f_dc_1",  "f_dc_2",  "opacity",
                           "rot_1", "rot_2", "rot_3", "rot_0",  "scale_0", "scale_1", "scale_2"};
  if (!vertices.columnOf("f_dc_0")) std::ranges::copy(std::array{"red", "green", "blue"}, &names[3]);
  return names;
}

/// Where a row has each of a splat's values.
class SplatColumns {
 public:
  explicit SplatColumns(const PlyElement& vertices) : isFlat_(!vertices.columnOf("scale_2")) {
    std::ranges::transform(splatPropertiesFor(vertices), columns_.begin(),
                           [&](std::string_view name) { return vertices.columnOf(name).value_or(0); });
    if (const PlyProperty& red = vertices.properties[columns_[3]]; red.name == "red")
      white_ = red.type == PlyType::Uint8 ? 255 : red.type == PlyType::Uint16 ? 65535 : 1;
    constexpr size_t upToDegreeSeven = 3 * 63;
    while (harmonics_.size() < upToDegreeSeven) {
      const std::optional<size_t> column = vertices.columnOf(fmt::format("f_rest_{}", harmonics_.size()));
      if (!column) break;
      harmonics_.push_back(*column);
    }
  }

  size_t harmonicCount() const { return harmonics_.size() / 3; }

  /// The row is of floats, at any alignment.
  void add(const void* row, size_t index, SplatBuilder& builder) const {
    const auto in = [row](size_t column) {
      return load<float>(static_cast<const char*>(row) + column * sizeof(float), std::endian::native);
    };
    const auto at = [&](size_t property) { return in(columns_[property]); };
    const vec3 color(at(3), at(4), at(5));
    builder.set(index, {.centre = {at(0), at(1), at(2)},
                        .scale = {std::exp(at(11)), std::exp(at(12)), isFlat_ ? 0 : std::exp(at(13))},
                        .rotation = {at(7), at(8), at(9), at(10)},
                        .color = white_ ? color / *white_ : colorOfHarmonic(color),
                        .opacity = 1 / (1 + std::exp(-at(6)))});
    builder.setHarmonics(index, [&, count = harmonicCount()](size_t harmonic, size_t channel) {
      return in(harmonics_[channel * count + harmonic]);
    });
  }

 private:
  std::array<size_t, std::tuple_size_v<SplatProperties>> columns_{};
  std::vector<size_t> harmonics_;
  bool isFlat_;
  /// The value of white, if the colours are plain and not harmonics.
  std::optional<float> white_;
};

bool isNativeFloats(const PlyHeader& header) {
  const std::vector<PlyProperty>& all = header.elements[0].properties;
  return header.byteOrder == std::endian::native &&
         std::ranges::all_of(all, [](const PlyProperty& p) { return p.type == PlyType::Float32; });
}

}  // namespace

bool holdsTrainedSplats(const PlyHeader& header) {
  const auto isMesh = [](const PlyElement& element) { return element.count > 0 && element.hasLists(); };
  const auto has = [&](std::string_view property) {
    return header.elements[0].columnOf(property).has_value();
  };
  if (header.elements.empty()) return false;
  const SplatProperties names = splatPropertiesFor(header.elements[0]);
  return std::all_of(names.begin(), names.end() - 1, has) && std::ranges::none_of(header.elements, isMesh);
}

Model readTrainedSplats(const PlyHeader& header, const ModelSource& source) {
  const PlyElement& vertices = header.elements[0];
  const SplatColumns columns(vertices);
  SplatBuilder builder(vertices.count, columns.harmonicCount(), source);
  const auto readRows = [&](auto values) {
    std::vector<float> row;
    for (size_t i = 0; i < vertices.count; ++i) {
      readPlyRow(vertices, values, row);
      columns.add(row.data(), i, builder);
    }
    if (header.elements.size() == 1) warnOfUncountedRows(header, values, source);
  };
  const size_t rowBytes = vertices.properties.size() * sizeof(float);
  if (!header.byteOrder) {
    readRows(PlyTextValues(header, source));
  } else if (!isNativeFloats(header) || header.body.size() != vertices.count * rowBytes) {
    readRows(PlyBinaryValues(header, source));
  } else {
    parallelBatches(vertices.count, 1 << 14, [&](size_t first, size_t end) {
      for (size_t i = first; i < end; ++i) columns.add(&header.body[i * rowBytes], i, builder);
      source.release(header.body.substr(first * rowBytes, (end - first) * rowBytes));
    });
  }
  return finishPlySplats(builder, header, source);
}

}  // namespace headlight
