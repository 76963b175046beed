#include "core/render/splats/splat_tile.h"

#include "core/base/vectorised.h"

namespace headlight {
namespace {

/// Behind this little transmittance, all further splats add under a quarter of an 8-bit level.
constexpr float leastTransmittance = 1.0F / 1024;

uint64_t bitsFromTo(int first, int last) {
  return first > last ? 0 : ~uint64_t{0} >> (63 - last + first) << first;
}

/// Approximates 2 to a power from −16 to 1, within one part in 100,000.
template <int lanes>
Floats<lanes> twoTo(Floats<lanes> power) {
  const Floats<lanes> raised = power + 127;
  const Ints<lanes> whole = __builtin_convertvector(raised, Ints<lanes>);
  const Floats<lanes> f = raised - toFloats<lanes>(whole);
  const Floats<lanes> fraction =
      (1.0000026F + f * 0.69300383F) + f * f * ((0.24144276F + f * 0.05201146F) + f * f * 0.01353417F);
  return fraction * reinterpret_cast<Floats<lanes>>(whole << 23);
}

/// The pixels of a row, from `first` to `last`, in which a splat may be seen. They count from `left`.
uint64_t spanInRow(const ScreenSplat& splat, int row, int left, int first, int last) {
  const float y = static_cast<float>(row) + 0.5F - splat.centre.y;
  const float middle = -splat.conic.y * y / (2 * splat.conic.x);
  const float peak = splat.logOpacity + (splat.conic.z * y + splat.conic.y * middle / 2) * y;
  const float reach = std::sqrt(std::max((leastLogAlpha - peak) / splat.conic.x, 0.0F)) + 0.5F;
  const float centre = splat.centre.x + middle - static_cast<float>(left);
  // In this order, a value that is not a number gives the whole row.
  const auto from = std::min(std::max(static_cast<float>(first), centre - reach), float{SplatTile::side});
  const auto to = std::max(std::min(static_cast<float>(last), centre + reach), -1.0F);
  return bitsFromTo(static_cast<int>(from), static_cast<int>(to));
}

}  // namespace

void SplatTile::start(ivec2 corner, ivec2 size, const Slab* slab) {
  corner_ = corner;
  slab_ = slab;
  for (Plane<float>* channel : {&red_, &green_, &blue_}) channel->fill(0);
  through_.fill(1);
  medians_.fill(-1);
  open_.fill(0);
  std::fill_n(open_.begin(), size.y, bitsFromTo(0, size.x - 1));
  for (size_t i = 0; slab != nullptr && i < through_.size(); ++i) {
    if (slab->near[i] >= slab->far[i]) open_[i / side] &= ~(uint64_t{1} << i % side);
  }
}

bool SplatTile::isFull() const {
  return std::all_of(open_.begin(), open_.end(), [](uint64_t row) { return row == 0; });
}

template <int lanes>
unsigned SplatTile::blend(const ScreenSplat& splat, uint32_t index, ivec2 pixel, unsigned wanted) {
  using Values = Floats<lanes>;
  const size_t at = indexOf(pixel);
  const auto valuesIn = [at](const Plane<float>& plane) {
    Values values;
    loadLanes(values, &plane[at]);
    return values;
  };
  const Values x = toFloats<lanes>(laneNumbers<lanes>() + (corner_.x + pixel.x)) + (0.5F - splat.centre.x);
  const float y = static_cast<float>(corner_.y + pixel.y) + (0.5F - splat.centre.y);
  const Values power =
      (splat.conic.x * x + splat.conic.y * y) * x + (splat.conic.z * y * y + splat.logOpacity);
  const Ints<lanes> isWanted = ((Ints<lanes>{} + 1) << laneNumbers<lanes>() & static_cast<int>(wanted)) != 0;
  Ints<lanes> shows = isWanted & (power >= leastLogAlpha);
  Ints<lanes> isPast{};
  if (slab_ != nullptr) {
    isPast = valuesIn(slab_->far) <= splat.depth;
    shows &= ~isPast & (valuesIn(slab_->near) <= splat.depth);
  }
  const Values alpha = least(twoTo<lanes>(least(greatest(power, Values{} - 16), Values{})), Values{} + 0.99F);
  const Values before = valuesIn(through_);
  const Values weight = shows ? alpha * before : Values{};
  const Values after = before - weight;
  storeLanes(after, &through_[at]);
  storeLanes(valuesIn(red_) + weight * splat.color.r, &red_[at]);
  storeLanes(valuesIn(green_) + weight * splat.color.g, &green_[at]);
  storeLanes(valuesIn(blue_) + weight * splat.color.b, &blue_[at]);
  Ints<lanes> medians;
  loadLanes(medians, &medians_[at]);
  storeLanes(((before > 0.5F) & (after <= 0.5F)) ? Ints<lanes>{} + static_cast<int32_t>(index) : medians,
             &medians_[at]);
  return bitsOf(isPast | (after < leastTransmittance));
}

template <int lanes>
void SplatTile::addSplat(const ScreenSplat& splat, uint32_t index) {
  const ivec2 first = glm::max(ivec2(splat.first) - corner_, 0);
  const ivec2 last = glm::min(ivec2(splat.last) - corner_, side - 1);
  const uint64_t columns = bitsFromTo(first.x, last.x);
  const bool isWide = last.x - first.x >= 16;
  for (int y = first.y; y <= last.y; ++y) {
    uint64_t& open = open_[static_cast<size_t>(y)];
    uint64_t wanted = open & columns;
    if (wanted != 0 && isWide) wanted &= spanInRow(splat, corner_.y + y, corner_.x, first.x, last.x);
    while (wanted != 0) {
      const int x = std::min(std::countr_zero(wanted), side - lanes);
      open &= ~(uint64_t{blend<lanes>(splat, index, {x, y}, static_cast<unsigned>(wanted >> x))} << x);
      wanted &= ~(bitsFromTo(0, lanes - 1) << x);
    }
  }
}

void SplatTile::add(const ScreenSplat* all, std::span<const uint32_t> indices) {
  vectorised([&]<int lanes> {
    for (const uint32_t index : indices) addSplat<lanes>(ScreenSplat(all[index]), index);
  });
}

}  // namespace headlight
