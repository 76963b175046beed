#include "core/render/realtime/rasterizers/batches.h"

namespace headlight {

Batches::Batches(std::span<const DrawCall> calls, Purpose purpose, SurfaceShaders& shaders)
    : batchOfCall_(calls.size()) {
  // The latest batches with the same colour and texture are the ones to look among. A match that is missed
  // costs only a draw.
  using Likeness = std::tuple<float, float, float, const TextureImage*>;
  constexpr size_t mostCompared = 16;
  std::map<Likeness, std::vector<uint32_t>> candidates;
  for (size_t i = 0; i < calls.size(); ++i) {
    if (purpose == Purpose::AlphaTest && calls[i].coverage == Coverage::Whole) continue;
    const Coverage coverage = purpose == Purpose::AlphaTest ? calls[i].coverage : Coverage::Whole;
    const DrawItem& item = *calls[i].item;
    if (i > 0 && purpose == Purpose::Outputs && item.shadesLike(*calls[i - 1].item)) {
      batchOfCall_[i] = batchOfCall_[i - 1];
      continue;
    }
    const Material& material = item.surface().material;
    const vec3 color = material.color("diffuse");
    std::vector<uint32_t>& alike =
        candidates[{color.r, color.g, color.b, material.map("diffuse").image.get()}];
    const auto found = std::find_if(alike.rbegin(), alike.rend(), [&](uint32_t batch) {
      return shadings_[batch].variant.coverage == coverage && item.shadesLike(*shadings_[batch].item);
    });
    batchOfCall_[i] = found != alike.rend() ? *found : static_cast<uint32_t>(shadings_.size());
    if (found != alike.rend()) continue;
    if (alike.size() == mostCompared) alike.erase(alike.begin());
    alike.push_back(batchOfCall_[i]);
    shadings_.push_back(shaders.shadingOf(item, coverage, Source::Packed));
  }
}

}  // namespace headlight
