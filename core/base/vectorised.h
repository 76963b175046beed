#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#include "core/base/math.h"

// The compiler's vector types. Each lane is worked out as a plain number would be, and no multiplication is
// fused with an addition, so the results do not depend on the instruction set.
namespace headlight {

template <typename Value, int lanes>
struct VectorOf {
  using Type [[gnu::vector_size(sizeof(Value) * lanes)]] = Value;
};

template <int lanes>
using Floats = typename VectorOf<float, lanes>::Type;
/// A comparison gives −1 in the lanes where it holds, and 0 in the others.
template <int lanes>
using Ints = typename VectorOf<int32_t, lanes>::Type;

using Float4 = Floats<4>;
using Int4 = Ints<4>;
using Double4 = VectorOf<double, 4>::Type;

template <typename Vector>
void loadLanes(Vector& vector, const void* from) {
  std::memcpy(&vector, from, sizeof vector);
}

template <typename Vector>
void storeLanes(const Vector& vector, void* to) {
  std::memcpy(to, &vector, sizeof vector);
}

template <typename Vector>
Vector least(Vector a, Vector b) {
  return a < b ? a : b;
}

template <typename Vector>
Vector greatest(Vector a, Vector b) {
  return a > b ? a : b;
}

/// A vector whose lanes hold 0, 1, 2 and so on.
template <int lanes>
Ints<lanes> laneNumbers() {
  Ints<lanes> numbers;
  loadLanes(numbers, std::array<int32_t, 8>{0, 1, 2, 3, 4, 5, 6, 7}.data());
  return numbers;
}

template <typename Vector>
Vector squareRoots(Vector values) {
#pragma GCC unroll 8
  for (size_t i = 0; i < sizeof values / sizeof(float); ++i) values[i] = std::sqrt(values[i]);
  return values;
}

/// A bit for each lane in which a comparison holds.
inline unsigned bitsOf(Int4 holds) {
#ifdef __x86_64__
  return static_cast<unsigned>(__builtin_ia32_movmskps(std::bit_cast<Float4>(holds)));
#else
  const Int4 bits = holds & Int4{1, 2, 4, 8};
  return static_cast<unsigned>(bits[0] | bits[1] | bits[2] | bits[3]);
#endif
}

inline unsigned bitsOf(const Ints<8>& holds) {
  return bitsOf(__builtin_shufflevector(holds, holds, 0, 1, 2, 3)) |
         bitsOf(__builtin_shufflevector(holds, holds, 4, 5, 6, 7)) << 4;
}

/// Calls `visit` with the number of each bit that is set, from the lowest.
template <typename Visit>
void forEachBit(uint64_t bits, const Visit& visit) {
  for (; bits != 0; bits &= bits - 1) visit(std::countr_zero(bits));
}

template <int lanes>
Floats<lanes> toFloats(const Ints<lanes>& values) {
  return __builtin_convertvector(values, Floats<lanes>);
}

/// Within each group of four, every lane takes the value of the next.
inline Int4 rotatedInFours(Int4 v) {
  return __builtin_shufflevector(v, v, 1, 2, 3, 0);
}

inline Ints<8> rotatedInFours(const Ints<8>& v) {
  return __builtin_shufflevector(v, v, 1, 2, 3, 0, 5, 6, 7, 4);
}

/// Turns `lanes` points into four vectors, of their x, y, z and w.
template <int lanes>
std::array<Floats<lanes>, 4> transposed(const Float4* points) {
  if constexpr (lanes == 8) {
    const std::array<Float4, 4> low = transposed<4>(points);
    const std::array<Float4, 4> high = transposed<4>(points + 4);
    const auto both = [&](size_t i) {
      return __builtin_shufflevector(low[i], high[i], 0, 1, 2, 3, 4, 5, 6, 7);
    };
    return {both(0), both(1), both(2), both(3)};
  } else {
    const auto front = [](Float4 a, Float4 b) { return __builtin_shufflevector(a, b, 0, 4, 1, 5); };
    const auto back = [](Float4 a, Float4 b) { return __builtin_shufflevector(a, b, 2, 6, 3, 7); };
    const Float4 evenXy = front(points[0], points[2]);
    const Float4 oddXy = front(points[1], points[3]);
    const Float4 evenZw = back(points[0], points[2]);
    const Float4 oddZw = back(points[1], points[3]);
    return {front(evenXy, oddXy), back(evenXy, oddXy), front(evenZw, oddZw), back(evenZw, oddZw)};
  }
}

inline Float4 toLanes(const vec4& v) {
  return Float4{v.x, v.y, v.z, v.w};
}

// These take the first three lanes as a direction.

inline float dot(Float4 a, Float4 b) {
  const Float4 products = a * b;
  return products[0] + products[1] + products[2];
}

template <typename Vector>
Vector cross(const Vector& a, const Vector& b) requires(!std::is_class_v<Vector>) {
  const auto turned = [](const Vector& v) { return __builtin_shufflevector(v, v, 1, 2, 0, 3); };
  return turned(a * turned(b) - turned(a) * b);
}

/// Normalises a direction. One with no length gives zero.
inline Float4 unit(Float4 v) {
  return v / std::sqrt(std::max(dot(v, v), 1e-36F));
}

class Matrix4 {
 public:
  explicit Matrix4(const mat4& m = mat4(1))
      : columns_{toLanes(m[0]), toLanes(m[1]), toLanes(m[2]), toLanes(m[3])} {}

  Float4 direction(const vec3& v) const { return columns_[0] * v.x + columns_[1] * v.y + columns_[2] * v.z; }
  Float4 point(const vec3& p) const { return direction(p) + columns_[3]; }

 private:
  std::array<Float4, 4> columns_;
};

/// Whether the processor has AVX2, unless HEADLIGHT_PORTABLE is set.
bool hasWideVectors();

#ifdef __x86_64__
template <typename Work>
[[gnu::target("avx2"), gnu::flatten]] void runWide(const Work& work) {
  work.template operator()<8>();
}
#endif

template <typename Work>
[[gnu::flatten]] void runPortable(const Work& work) {
  work.template operator()<4>();
}

/// Calls a lambda like `[&]<int lanes> {…}`. It is compiled, with all that it calls in its own file, for the
/// 4 lanes that every processor has and for AVX2's 8.
template <typename Work>
void vectorised(const Work& work) {
#ifdef __x86_64__
  if (hasWideVectors()) return runWide(work);
#endif
  runPortable(work);
}

}  // namespace headlight
