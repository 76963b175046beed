#include "core/base/parallel.h"
#include "core/formats/ply/ply_values.h"
#include "core/formats/splats/splat_builder.h"
#include "core/formats/splats/splat_ply.h"
#include "core/formats/up_axis.h"

namespace headlight {
namespace {

// Flat splats (Huang et al. 2024) lack the last.
constexpr auto splatProperties =
    std::to_array<std::string_view>({"x", "y", "z", "f_dc_0", "f_dc_1", "f_dc_2", "opacity", "rot_1", "rot_2",
                                     "rot_3", "rot_0", "scale_0", "scale_1", "scale_2"});

/// Where a row has each of a splat's values.
class SplatColumns {
 public:
  explicit SplatColumns(const PlyElement& vertices) : isFlat_(!vertices.columnOf("scale_2")) {
    for (size_t i = 0; i < columns_.size(); ++i)
      columns_[i] = vertices.columnOf(splatProperties[i]).value_or(0);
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
    builder.set(index, {.centre = {at(0), at(1), at(2)},
                        .scale = {std::exp(at(11)), std::exp(at(12)), isFlat_ ? 0 : std::exp(at(13))},
                        .rotation = {at(7), at(8), at(9), at(10)},
                        .color = colorOfHarmonic({at(3), at(4), at(5)}),
                        .opacity = 1 / (1 + std::exp(-at(6)))});
    builder.setHarmonics(index, [&, count = harmonicCount()](size_t harmonic, size_t channel) {
      return in(harmonics_[channel * count + harmonic]);
    });
  }

 private:
  std::array<size_t, splatProperties.size()> columns_{};
  std::vector<size_t> harmonics_;
  bool isFlat_;
};

bool isNativeFloats(const PlyHeader& header) {
  const std::vector<PlyProperty>& all = header.elements[0].properties;
  return header.byteOrder == std::endian::native &&
         std::all_of(all.begin(), all.end(), [](const PlyProperty& p) { return p.type == PlyType::Float32; });
}

}  // namespace

bool holdsTrainedSplats(const PlyHeader& header) {
  const auto isMesh = [](const PlyElement& element) { return element.count > 0 && element.hasLists(); };
  const auto has = [&](std::string_view property) {
    return header.elements[0].columnOf(property).has_value();
  };
  return !header.elements.empty() && std::all_of(splatProperties.begin(), splatProperties.end() - 1, has) &&
         std::none_of(header.elements.begin(), header.elements.end(), isMesh);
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
  Model model = builder.finish();
  model.up = statedUpAxis(header.comments, source);
  return model;
}

}  // namespace headlight
