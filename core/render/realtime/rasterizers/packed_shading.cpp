#include "core/render/realtime/rasterizers/packed_shading.h"

#include "core/base/parallel.h"

namespace headlight {
namespace {

/// More rows than this are drawn in turns.
constexpr size_t targetRows = 1024;
constexpr size_t packedWidth = Packing::width;

size_t valuesEach(const Shading& shading) {
  return static_cast<size_t>(shading.variant.packing().valueCount());
}

}  // namespace

void PackedShading::shade(const RasterPass& pass, std::span<const raster::Tile> tiles, const Batches& batches,
                          const std::vector<GLenum>& formats) {
  gl::Target& target = targets_[formats];
  target.require({.size = {packedWidth, targetRows}, .colors = formats});
  target_ = &target;
  results_.resize(formats.size());
  const size_t valueCount = layOut(tiles, batches);
  if (valueCount == 0) return;

  Float4* const values = mapValues(valueCount);
  parallelFor(tiles.size(), [&](size_t i) {
    for (const Run& run : runsOfTile_[i]) {
      const Shading& shading = batches.shading(run.batch);
      packVaryings(pass, tiles[i], std::span(tiles[i].fragments).subspan(run.first, run.count),
                   shading.variant, values + shares_[run.batch].firstValue + run.place * valuesEach(shading));
    }
  });
  glUnmapBuffer(GL_TEXTURE_BUFFER);
  drawBatches(batches);
}

size_t PackedShading::layOut(std::span<const raster::Tile> tiles, const Batches& batches) {
  for (const uint32_t batch : usedBatches_) shares_[batch] = {};
  usedBatches_.clear();
  shares_.resize(batches.size());
  runsOfTile_.resize(tiles.size());
  for (size_t i = 0; i < tiles.size(); ++i) {
    const raster::Tile& tile = tiles[i];
    std::vector<Run>& runs = runsOfTile_[i];
    runs.clear();
    for (auto first = tile.fragments.begin(); first != tile.fragments.end();) {
      const auto end = batches.size() == 1 ? tile.fragments.end() : tile.endOfItem(first);
      const uint32_t batch = batches.batchOf(tile.triangles[first->triangle].item);
      size_t& fragments = shares_[batch].fragments;
      if (fragments == 0) usedBatches_.push_back(batch);
      if (runs.empty() || runs.back().batch != batch)
        runs.push_back({batch, static_cast<size_t>(first - tile.fragments.begin()), 0, fragments});
      runs.back().count += static_cast<size_t>(end - first);
      fragments += static_cast<size_t>(end - first);
      first = end;
    }
  }
  size_t rows = 0;
  size_t values = 0;
  for (const uint32_t batch : usedBatches_) {
    Share& share = shares_[batch];
    share.firstRow = std::exchange(rows, rows + share.rows());
    share.firstValue =
        std::exchange(values, values + share.rows() * packedWidth * valuesEach(batches.shading(batch)));
  }
  for (size_t i = 0; i < results_.size(); ++i)
    results_[i].resize(std::max(results_[i].size(), rows * packedWidth * target_->texelBytes(i)));
  return values;
}

Float4* PackedShading::mapValues(size_t count) {
  if (!values_) {
    values_ = gl::Buffer::create();
    valuesAsTexture_ = gl::Texture::create();
  }
  glBindBuffer(GL_TEXTURE_BUFFER, values_.id());
  gl::bindTexture(PackedValuesUnit, valuesAsTexture_, 0, GL_TEXTURE_BUFFER);
  if (count > valueRoom_) {
    valueRoom_ = count * 5 / 4;
    glBufferData(GL_TEXTURE_BUFFER, static_cast<GLsizeiptr>(valueRoom_ * sizeof(Float4)), nullptr,
                 GL_STREAM_DRAW);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, values_.id());
  }
  void* mapped = glMapBufferRange(GL_TEXTURE_BUFFER, 0, static_cast<GLsizeiptr>(count * sizeof(Float4)),
                                  GL_MAP_WRITE_BIT);
  if (mapped == nullptr) throw std::bad_alloc();
  return static_cast<Float4*>(mapped);
}

void PackedShading::drawBatches(const Batches& batches) {
  target_->bind();
  glDisable(GL_DEPTH_TEST);
  size_t row = 0;
  for (const uint32_t batch : usedBatches_) {
    const Share& share = shares_[batch];
    const gl::Program& program = shaders_.use(batches.shading(batch));
    program.set("packedValues", PackedValuesUnit);
    const auto valuesInRow = static_cast<int>(packedWidth * valuesEach(batches.shading(batch)));
    while (row < share.firstRow + share.rows()) {
      const size_t top = row / targetRows * targetRows;
      const size_t end = std::min(share.firstRow + share.rows(), top + targetRows);
      program.set("rows", vec2(row - top, end - top) / float{targetRows});
      program.set("firstIndex", static_cast<int>(share.firstValue) +
                                    (static_cast<int>(top) - static_cast<int>(share.firstRow)) * valuesInRow);
      programs_.drawWithoutVertices(GL_TRIANGLE_STRIP, 4);
      row = end;
      if (row == top + targetRows) readRows(top, row);
    }
  }
  if (row % targetRows != 0) readRows(row - row % targetRows, row);
}

void PackedShading::readRows(size_t firstRow, size_t end) {
  for (size_t i = 0; i < results_.size(); ++i) {
    target_->read(i, {ivec2(0), ivec2(packedWidth, end - firstRow), Packing::width},
                  &results_[i][firstRow * packedWidth * target_->texelBytes(i)]);
  }
}

const uint8_t* PackedShading::results(size_t tile, size_t output, std::vector<uint8_t>& room) const {
  const size_t bytes = target_->texelBytes(output);
  room.clear();
  for (const Run& run : runsOfTile_[tile]) {
    const uint8_t* first = &results_[output][(shares_[run.batch].firstRow * packedWidth + run.place) * bytes];
    if (runsOfTile_[tile].size() == 1) return first;
    room.insert(room.end(), first, first + run.count * bytes);
  }
  return room.data();
}

}  // namespace headlight
