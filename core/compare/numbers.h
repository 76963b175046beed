#pragma once

#include "core/compare/comparison.h"

// Comparing what 8 bits cannot hold.
namespace headlight {

/// Makes a picture of numbers, for people to look at. An array's colours span the values of `range`.
Image pictureOf(const NumberImage& image, const NumberImage& range);

/// Compares two images of one size and layout, which must outlive it.
class NumberPair {
 public:
  NumberPair(const NumberImage& actual, const NumberImage& expected, const Tolerance& tolerance);

  /// The difference in the channel that differs most. It is infinite between a number and NaN.
  double differenceAt(size_t pixel) const { return distance(actual_, pixel, expected_, pixel); }
  /// Marks each pixel. The images are what pictureOf made of the numbers. `ignored` may be empty.
  std::vector<Mark> mark(const Image& actual, const Image& expected, Content content,
                         const std::vector<bool>& ignored) const;

 private:
  static double distance(const NumberImage& a, size_t inA, const NumberImage& b, size_t inB);
  /// Whether a pixel whose bytes are not the same in both images is past the tolerance.
  bool differs(size_t pixel) const;
  /// Whether a surface has moved by a hair, or one that ends near by has taken another's place.
  bool isGeometricNoise(size_t pixel, bool looksLikeNoise) const;

  const NumberImage& actual_;
  const NumberImage& expected_;
  bool forgives_;
  // A value may be off by the larger of an amount, and a share of itself.
  double amount_ = 0;
  double share_ = 0;
};

}  // namespace headlight
