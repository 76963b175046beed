#pragma once

#include "core/render/realtime/rasterizers/draw_call.h"

namespace headlight {

/// Groups the draw calls that shade alike, so that one draw shades the fragments of them all.
class Batches {
 public:
  enum class Purpose { Outputs, AlphaTest };

  /// The calls must outlive the batches.
  Batches(std::span<const DrawCall> calls, Purpose purpose, SurfaceShaders& shaders);

  size_t size() const { return shadings_.size(); }
  /// For the alpha test, only the calls that need it have a batch.
  uint32_t batchOf(size_t call) const { return batchOfCall_[call]; }
  const Shading& shading(size_t batch) const { return shadings_[batch]; }

 private:
  std::vector<Shading> shadings_;
  std::vector<uint32_t> batchOfCall_;
};

}  // namespace headlight
