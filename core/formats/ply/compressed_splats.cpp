#include "core/formats/ply/compressed_splats.h"

#include "core/formats/ply/ply_values.h"
#include "core/formats/up_axis.h"
#include "core/mesh/part_builder.h"

namespace headlight {
namespace {

constexpr size_t splatsPerChunk = 256;

std::optional<size_t> columnOf(const PlyElement& element, const std::string& name) {
  for (size_t i = 0; i < element.properties.size(); ++i) {
    if (element.properties[i].name == name) return i;
  }
  return std::nullopt;
}

void readRow(const PlyElement& element, PlyBinaryValues& values, std::vector<double>& row) {
  row.clear();
  values.beginRow();
  for (const PlyProperty& property : element.properties) row.push_back(values.next(property.type));
}

/// The bounds of three values in each chunk. Older files have none for colours.
Bounds boundsIn(const PlyElement& chunks, const std::vector<double>& row, std::string_view letters) {
  Bounds bounds{dvec3(0), dvec3(1)};
  for (int i = 0; i < 3; ++i) {
    const char letter = letters[static_cast<size_t>(i)];
    if (const auto column = columnOf(chunks, std::string("min_") + letter)) bounds.min[i] = row[*column];
    if (const auto column = columnOf(chunks, std::string("max_") + letter)) bounds.max[i] = row[*column];
  }
  return bounds;
}

uint32_t wordOf(double value) {
  return std::abs(value) < 0x1p32 ? static_cast<uint32_t>(static_cast<int64_t>(value)) : 0;
}

}  // namespace

bool holdsCompressedSplats(const PlyHeader& header) {
  return header.elements.size() >= 2 && header.elements[0].name == "chunk" &&
         columnOf(header.elements[0], "min_x") && columnOf(header.elements[1], "packed_position");
}

Model readCompressedSplats(const PlyHeader& header, const ModelSource& source) {
  const PlyElement& chunks = header.elements[0];
  const PlyElement& splats = header.elements[1];
  if (splats.count > chunks.count * splatsPerChunk) {
    throw InputError(source.at(), "{} splats need more than its {} chunks of {}; export it again",
                     splats.count, chunks.count, splatsPerChunk);
  }
  PlyBinaryValues values(header, source);
  std::vector<double> row;
  std::vector<std::pair<Bounds, Bounds>> bounds;
  for (size_t i = 0; i < chunks.count; ++i) {
    readRow(chunks, values, row);
    bounds.emplace_back(boundsIn(chunks, row, "xyz"), boundsIn(chunks, row, "rgb"));
  }
  const size_t positionColumn = columnOf(splats, "packed_position").value_or(0);
  const std::optional<size_t> colorColumn = columnOf(splats, "packed_color");
  std::vector<dvec3> centres;
  Mesh mesh;
  for (size_t i = 0; i < splats.count; ++i) {
    readRow(splats, values, row);
    const auto& [places, colors] = bounds[i / splatsPerChunk];
    const uint32_t place = wordOf(row[positionColumn]);
    centres.push_back(
        glm::mix(places.min, places.max,
                 dvec3(place >> 21, place >> 11 & 1023, place & 2047) / dvec3(2047, 1023, 2047)));
    if (!colorColumn) continue;
    const uint32_t color = wordOf(row[*colorColumn]);
    mesh.colors.emplace_back(
        glm::mix(colors.min, colors.max, dvec3(color >> 24, color >> 16 & 255, color >> 8 & 255) / 255.0), 1);
  }
  mesh.setPositions(centres);
  PartBuilder().finish(mesh);
  Model model = Model::of(std::move(mesh));
  model.up = statedUpAxis(header.comments, source);
  return model;
}

}  // namespace headlight
