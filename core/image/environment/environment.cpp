#include "core/image/environment/environment.h"

#include <array>

#include "core/base/parallel.h"

namespace headlight {
namespace {

template <typename Radiance>
Cube makeCube(int side, const Radiance& radiance) {
  const auto faceSize = static_cast<size_t>(side) * static_cast<size_t>(side);
  Cube cube{side, std::vector<vec3>(6 * faceSize)};
  parallelFor(6, [&](size_t face) {
    for (size_t i = face * faceSize; i < (face + 1) * faceSize; ++i)
      cube.texels[i] = radiance(cube.directionOf(i));
  });
  return cube;
}

/// The direction of a place in a panorama, given in pixels from its top left corner.
vec3 directionAt(const vec2& place, ivec2 size) {
  const vec2 angles = place * vec2(dvec2(2 * pi, pi) / dvec2(size));
  const float ring = std::sin(angles.y);
  return {-ring * std::sin(angles.x), std::cos(angles.y), ring * std::cos(angles.x)};
}

/// The solid angle of the pixel in this direction, in a panorama of this size.
float pixelSolidAngle(const vec3& direction, ivec2 size) {
  return std::hypot(direction.x, direction.z) * static_cast<float>(2 * pi * pi / size.x / size.y);
}

/// Samples would miss a small sun, move it or count it twice. So this takes what is far above the mean out of
/// the panorama, and shares it out among a cube's texels with none lost.
Cube takeSuns(Panorama& sky, int side) {
  const auto placeOf = [&](size_t pixel) {
    return vec2(static_cast<int>(pixel) % sky.size.x, static_cast<int>(pixel) / sky.size.x);
  };
  double flux = 0;
  for (size_t i = 0; i < sky.pixels.size(); ++i)
    flux += largest(sky.pixels[i]) * pixelSolidAngle(directionAt(placeOf(i) + 0.5F, sky.size), sky.size);
  const auto brightestKept = static_cast<float>(32 * flux / (4 * pi));
  const ivec2 pieces = ivec2(32, 16) * side / sky.size;
  Cube suns = makeCube(side, [](const vec3&) { return vec3(0); });
  for (size_t i = 0; i < sky.pixels.size(); ++i) {
    if (largest(sky.pixels[i]) <= brightestKept) continue;
    const vec3 excess = sky.pixels[i] * (1 - brightestKept / largest(sky.pixels[i]));
    sky.pixels[i] *= brightestKept / largest(sky.pixels[i]);
    for (int piece = 0; piece < pieces.x * pieces.y; ++piece) {
      const vec3 direction = directionAt(
          placeOf(i) + (vec2(piece % pieces.x, piece / pieces.x) + 0.5F) / vec2(pieces), sky.size);
      const size_t texel = suns.texelAt(direction);
      suns.texels[texel] += excess * pixelSolidAngle(direction, sky.size * pieces) / suns.solidAngleOf(texel);
    }
  }
  return suns;
}

/// A panorama's pixels as lights, each with the solid angle that it covers. The texels of its suns follow.
struct LitPixels {
  ivec2 size;
  std::vector<float> x, y, z, red, green, blue, solidAngle;

  LitPixels(const Panorama& panorama, const Cube& suns, int width) : size(width, width / 2) {
    const Panorama source = panorama.reduced(width);
    for (int i = 0; i < size.x * size.y; ++i) {
      const vec3 direction = directionAt(vec2(i % size.x, i / size.x) + 0.5F, size);
      add(direction, source.towards(direction), pixelSolidAngle(direction, size));
    }
    for (size_t i = 0; i < suns.texels.size(); ++i) {
      if (suns.texels[i] != vec3(0)) add(suns.directionOf(i), suns.texels[i], suns.solidAngleOf(i));
    }
  }

  void add(const vec3& direction, const vec3& light, float covered) {
    x.push_back(direction.x);
    y.push_back(direction.y);
    z.push_back(direction.z);
    red.push_back(light.r);
    green.push_back(light.g);
    blue.push_back(light.b);
    solidAngle.push_back(covered);
  }

  /// The mean under GGX's lobe about `normal`, seen head-on. Summing every pixel within `reach` radians,
  /// rather than sampling, keeps a small bright sun from leaving spots.
  vec3 blurred(const vec3& normal, float alphaSquared, float reach) const {
    const float fromPole = std::acos(std::clamp(normal.y, -1.0F, 1.0F));
    const auto pixelsPerRadian = static_cast<float>(size.y / pi);
    const float spread = std::sin(reach) < std::sin(fromPole) && reach < 1
                             ? std::asin(std::sin(reach) / std::sin(fromPole))
                             : static_cast<float>(pi);
    const int columns = std::min(size.x, static_cast<int>(2 * spread * pixelsPerRadian) + 2);
    const int left =
        static_cast<int>((std::atan2(normal.x, -normal.z) + 3 * static_cast<float>(pi) - spread) *
                         pixelsPerRadian) %
        size.x;
    const int bottom = std::min(size.y - 1, static_cast<int>((fromPole + reach) * pixelsPerRadian));
    const float leastCosine = std::cos(reach);
    vec4 sum(0);
    for (int row = std::max(0, static_cast<int>((fromPole - reach) * pixelsPerRadian)); row <= bottom;
         ++row) {
      sum += weigh(normal, alphaSquared, leastCosine, row * size.x + left, std::min(columns, size.x - left));
      sum += weigh(normal, alphaSquared, leastCosine, row * size.x, std::max(0, columns - (size.x - left)));
    }
    const int pixels = size.x * size.y;
    const vec4 suns = weigh(normal, alphaSquared, leastCosine, pixels, static_cast<int>(x.size()) - pixels);
    return vec3(sum + suns) / sum.w;
  }

  vec4 weigh(vec3 normal, float alphaSquared, float leastCosine, int first, int count) const {
    float r = 0;
    float g = 0;
    float b = 0;
    float total = 0;
    const auto end = static_cast<size_t>(first) + static_cast<size_t>(count);
#pragma omp simd reduction(+ : r, g, b, total)
    for (auto i = static_cast<size_t>(first); i < end; ++i) {
      const float cosine = normal.x * x[i] + normal.y * y[i] + normal.z * z[i];
      const float denominator = (1 + cosine) / 2 * (alphaSquared - 1) + 1;
      const float within = cosine - leastCosine;
      const float weight = (within + std::abs(within)) * solidAngle[i] / (denominator * denominator);
      r += weight * red[i];
      g += weight * green[i];
      b += weight * blue[i];
      total += weight;
    }
    return {r, g, b, total};
  }
};

}  // namespace

vec3 Cube::directionOf(size_t texel) const {
  const auto index = static_cast<int>(texel);
  const vec2 p = (vec2(index % side, index / side % side) + 0.5F) * (2.0F / static_cast<float>(side)) - 1.0F;
  const std::array<vec3, 6> faces = {vec3(1, -p.y, -p.x), vec3(-1, -p.y, p.x), vec3(p.x, 1, p.y),
                                     vec3(p.x, -1, -p.y), vec3(p.x, -p.y, 1),  vec3(-p.x, -p.y, -1)};
  return glm::normalize(faces[static_cast<size_t>(index / side / side)]);
}

float Cube::solidAngleOf(size_t texel) const {
  const float facing = largest(glm::abs(directionOf(texel)));
  return 4 * facing * facing * facing / static_cast<float>(side * side);
}

size_t Cube::texelAt(const vec3& direction) const {
  const vec3 size = glm::abs(direction);
  const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
  const float sign = std::copysign(1.0F, direction[axis]);
  const vec2 p = axis == 0   ? vec2(-sign * direction.z, -direction.y)
                 : axis == 1 ? vec2(direction.x, sign * direction.z)
                             : vec2(sign * direction.x, -direction.y);
  const ivec2 at = glm::clamp(
      ivec2((p / std::max(size[axis], 1e-30F) + 1.0F) * (static_cast<float>(side) / 2)), 0, side - 1);
  const int texel = ((axis * 2 + (sign < 0 ? 1 : 0)) * side + at.y) * side + at.x;
  return static_cast<size_t>(texel);
}

Environment::Environment(Panorama source) : panorama(std::move(source)) {
  const bool isUniform = panorama.pixels.size() == 1;
  const int side = isUniform ? 16 : 128;
  Panorama sharp = panorama.reduced(side * 4);
  const Cube suns = takeSuns(sharp, side);
  levels.push_back(makeCube(
      side, [&](const vec3& direction) { return sharp.towards(direction) + suns.nearest(direction); }));
  for (int level = 1; level < levelCount; ++level) {
    const float alpha = std::pow(static_cast<float>(level) / (levelCount - 1), 8.0F / 3);
    const LitPixels sky(sharp, suns, isUniform ? 2 : level == 1 ? 192 : level == 2 ? 64 : 32);
    const float reach = std::min(alpha * 6, static_cast<float>(pi / 2));
    levels.push_back(makeCube(side >> level, [&](const vec3& normal) {
      return isUniform ? sharp.pixels[0] : sky.blurred(normal, alpha * alpha, reach);
    }));
  }
  const LitPixels sky(sharp, suns, isUniform ? 2 : 64);
  irradiance = makeCube(isUniform ? 1 : 24, [&](const vec3& normal) {
    return isUniform ? sharp.pixels[0] : sky.blurred(normal, 1, static_cast<float>(pi / 2));
  });
}

}  // namespace headlight
