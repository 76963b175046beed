#include <array>

#include "core/image/environment/environment.h"

namespace headlight {
namespace {

struct SoftBox {
  /// Azimuth and elevation, in degrees.
  vec2 centre;
  vec2 halfSize;
  vec3 radiance;
};

constexpr auto softBoxes = std::to_array<SoftBox>({{{-20, 42}, {22, 14}, {4.2, 4.1, 3.9}},
                                                   {{100, 16}, {9, 26}, {2.5, 2.6, 2.8}},
                                                   {{-115, 20}, {7, 26}, {2.4, 2.4, 2.4}},
                                                   {{170, 45}, {24, 9}, {3, 3, 3}},
                                                   {{0, 90}, {190, 13}, {2.2, 2.2, 2.2}}});

}  // namespace

PanoramaSum::PanoramaSum(ivec2 size) : size_(size) {
  constexpr int widestKept = 4096;
  while (largest(size) > widestKept * step_) step_ *= 2;
  sums_.size = (size + step_ - 1) / step_;
  sums_.pixels.assign(areaOf(sums_.size), vec3(0));
}

Panorama PanoramaSum::take() {
  for (int i = 0; i < sums_.size.x * sums_.size.y && step_ > 1; ++i) {
    const ivec2 at(i % sums_.size.x, i / sums_.size.x);
    const ivec2 summed = glm::min(size_ - at * step_, step_);
    pixelAt(at) /= static_cast<float>(summed.x * summed.y);
  }
  return std::move(sums_);
}

Panorama Panorama::studio() {
  Panorama room{{384, 192}, {}};
  for (int y = 0; y < room.size.y; ++y) {
    for (int x = 0; x < room.size.x; ++x) {
      const vec2 angles =
          vec2(180, 90) - (vec2(x, y) + 0.5F) / vec2(room.size) * vec2(360, 180) + vec2(180, 0);
      const float wall = glm::mix(0.2F, 0.42F, glm::smoothstep(0.0F, 50.0F, angles.y));
      vec3 light(glm::mix(0.1F + 0.12F * glm::smoothstep(-5.0F, -60.0F, angles.y), wall,
                          glm::smoothstep(-4.0F, 4.0F, angles.y)));
      for (const SoftBox& box : softBoxes) {
        const vec2 away =
            glm::abs(vec2(std::remainder(angles.x - box.centre.x, 360.0F), angles.y - box.centre.y));
        const vec2 inside = glm::smoothstep(vec2(2.5F), vec2(-2.5F), away - box.halfSize);
        light = glm::mix(light, box.radiance, inside.x * inside.y);
      }
      room.pixels.push_back(light);
    }
  }
  return room;
}

Panorama Panorama::reduced(int mostWidth) const {
  if (size.x <= mostWidth && size.y <= mostWidth) return *this;
  Panorama half{(size + 1) / 2, {}};
  const auto at = [&](int x, int y) {
    const int index = std::min(y, size.y - 1) * size.x + std::min(x, size.x - 1);
    return pixels[static_cast<size_t>(index)];
  };
  for (int y = 0; y < size.y; y += 2) {
    for (int x = 0; x < size.x; x += 2)
      half.pixels.push_back((at(x, y) + at(x + 1, y) + at(x, y + 1) + at(x + 1, y + 1)) / 4.0F);
  }
  return half.reduced(mostWidth);
}

vec3 Panorama::towards(const vec3& direction) const {
  const vec2 turns(0.5 + std::atan2(direction.x, -direction.z) / (2 * pi),
                   std::acos(std::clamp(direction.y, -1.0F, 1.0F)) / pi);
  const vec2 place = turns * vec2(size) - 0.5F;
  const ivec2 corner(glm::floor(place));
  const vec2 share = glm::fract(place);
  const auto at = [&](int x, int y) {
    const int index = std::clamp(corner.y + y, 0, size.y - 1) * size.x + (corner.x + x + size.x) % size.x;
    return pixels[static_cast<size_t>(index)];
  };
  return glm::mix(glm::mix(at(0, 0), at(1, 0), share.x), glm::mix(at(0, 1), at(1, 1), share.x), share.y);
}

}  // namespace headlight
