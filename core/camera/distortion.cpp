#include "core/camera/distortion.h"

#include <glm/mat2x2.hpp>

namespace headlight {

Distortion Distortion::fromOpenCv(const std::array<double, 8>& values) {
  const auto [k1, k2, p1, p2, k3, k4, k5, k6] = values;
  return {{k1, k2, k3, 0}, {k4, k5, k6}, {p1, p2}};
}

std::array<double, 8> Distortion::toOpenCv() const {
  return {numerator[0], numerator[1],   tangential.x,   tangential.y,
          numerator[2], denominator[0], denominator[1], denominator[2]};
}

dvec2 Distortion::apply(dvec2 point) const {
  const double r2 = glm::dot(point, point);
  const double above =
      1 + r2 * (numerator[0] + r2 * (numerator[1] + r2 * (numerator[2] + r2 * numerator[3])));
  const double below = 1 + r2 * (denominator[0] + r2 * (denominator[1] + r2 * denominator[2]));
  const dvec2 swapped(tangential.y, tangential.x);
  return point * (above / below) + 2 * point.x * point.y * tangential + swapped * (r2 + 2.0 * point * point);
}

double Distortion::validRadius() const {
  constexpr int stepsInUnit = 500;
  constexpr int widest = 8;  // 83° off the axis.
  const Distortion radial{numerator, denominator};
  double reached = 0;
  for (int i = 1; i <= widest * stepsInUnit; ++i) {
    const double next = radial.apply({static_cast<double>(i) / stepsInUnit, 0}).x;
    if (!(next > reached)) return (i - 1.0) / stepsInUnit;
    reached = next;
  }
  return widest;
}

std::optional<dvec2> Distortion::undo(dvec2 distorted, dvec2 guess, double radius) const {
  constexpr double step = 1e-7;
  constexpr int mostRounds = 30;
  // Newton's method.
  for (int round = 0; round < mostRounds; ++round) {
    const dvec2 reached = apply(guess);
    if (largest(glm::abs(reached - distorted)) < 1e-8) return guess;
    const glm::dmat2 slopes((apply(guess + dvec2(step, 0)) - reached) / step,
                            (apply(guess + dvec2(0, step)) - reached) / step);
    if (!(glm::determinant(slopes) > 0)) break;
    const dvec2 next = guess + glm::inverse(slopes) * (distorted - reached);
    const double length = glm::length(next);
    guess = length < radius ? next : next * ((glm::length(guess) + radius) / 2 / length);
  }
  return std::nullopt;
}

}  // namespace headlight
