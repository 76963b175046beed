#include "core/render/software/culled_draw.h"

#include <array>
#include <cstring>
#include <future>

#include "core/base/bytes.h"
#include "core/base/parallel.h"
#include "core/render/resources.h"

namespace headlight {
namespace {

ivec2 viewportSize() {
  glm::ivec4 viewport;
  glGetIntegerv(GL_VIEWPORT, &viewport.x);
  return {viewport.z, viewport.w};
}

/// With no side to drop, only triangles of about a pixel's size go, so a coarse mesh would lose none.
bool mayPay(const DrawItem& item) {
  constexpr size_t fewestTriangles = 500;
  if (item.isStroke() || item.part().count() < fewestTriangles) return false;
  const dvec2 size = viewportSize();
  return item.culling != Culling::None ||
         static_cast<double>(item.mesh().count(Primitive::Triangles)) > size.x * size.y / 8;
}

CullingView boundTargetView(const DrawItem& item, const dmat4& viewToClip) {
  CullingView view{.meshToView = item.meshToView,
                   .viewToClip = viewToClip,
                   .size = viewportSize(),
                   .snap = std::exp2(-gl::integer(GL_SUBPIXEL_BITS))};
  const auto samples = static_cast<GLuint>(gl::integer(GL_SAMPLES));
  if (samples > 0) view.samples.resize(samples);
  for (GLuint i = 0; i < samples; ++i) glGetMultisamplefv(GL_SAMPLE_POSITION, i, &view.samples[i].x);
  return view;
}

/// Front faces are clockwise, unless they are mirrored: see View::viewToClip.
float hiddenTurnOf(const DrawItem& item) {
  if (item.culling == Culling::None) return 0;
  return (item.culling == Culling::Backs) != item.isMirrored ? 1.0F : -1.0F;
}

}  // namespace

void CulledDraw::begin(const dmat4& viewToClip, std::span<const dvec2> shifts) {
  viewToClip_ = viewToClip;
  shifts_.assign(shifts.begin(), shifts.end());
  pass_ = 0;
  projected_ = nullptr;
  hits_.clear();
}

const std::vector<uint8_t>* CulledDraw::hitsOf(const DrawItem& item) {
  const std::pair key(item.draw, item.partIndex);
  if (const auto known = hits_.find(key); known != hits_.end()) return &known->second;
  if (projected_ != item.draw) {
    CullingView view = boundTargetView(item, viewToClip_);
    if (shifts_.size() > 1) view.samples.clear();
    for (size_t i = view.samples.size(); i < shifts_.size(); ++i) view.samples.emplace_back(shifts_[i] + 0.5);
    if (!culler_.project(item.mesh(), view)) return nullptr;
    projected_ = item.draw;
  }
  // Many instances of a mesh would add up to more than the mesh itself.
  constexpr size_t mostKept = 64;
  if (hits_.size() == mostKept) hits_.erase(std::prev(hits_.end()));
  const bool isHuge = threadsFor(item.part().count() / 4) > 1;
  auto hits = std::async(isHuge ? std::launch::async : std::launch::deferred,
                         [&] { return culler_.cull(item.part().indices, hiddenTurnOf(item)); });
  // Meanwhile, a triangle with no area has the driver compile the program.
  if (isHuge) drawCorners(item.mesh(), std::array<uint32_t, 3>{});
  return &(hits_[key] = hits.get());
}

bool CulledDraw::draw(const DrawItem& item) {
  // A triangle has a byte, with a bit for each pass.
  const std::vector<uint8_t>* hits = shifts_.size() <= 8 && mayPay(item) ? hitsOf(item) : nullptr;
  if (hits == nullptr) return false;
  // Eight triangles' bytes are looked at together, since most have no hit.
  constexpr uint64_t ones = 0x0101010101010101;
  const uint64_t wanted = shifts_.size() > 1 ? ones << pass_ : ~uint64_t{0};
  const uint32_t* indices = item.part().indices.data();
  constexpr size_t room = 3 << 12;
  std::array<uint32_t, room + 3 * 8> corners;
  for (size_t next = 0; next < hits->size();) {
    size_t count = 0;
    for (; next < hits->size() && count < room; next += 8) {
      for (uint64_t word = load<uint64_t>(&(*hits)[next]) & wanted; word != 0; count += 3) {
        const auto byte = static_cast<size_t>(std::countr_zero(word)) / 8;
        word &= ~(uint64_t{0xFF} << byte * 8);
        std::memcpy(&corners[count], indices + (next + byte) * 3, 3 * sizeof(uint32_t));
      }
    }
    drawCorners(item.mesh(), std::span(corners).first(count));
    // The driver's threads then fill these while this one prepares the next.
    if (next < hits->size()) glFlush();
  }
  return true;
}

}  // namespace headlight
