#include "core/model/curve.h"

namespace headlight {
namespace {

/// A time that is typed with six decimals has reached the key that it stands for.
constexpr double keyTimeSlack = 1e-6;

double bezierValueAt(const Curve::Key& from, const Curve::Key& to, double time) {
  const auto pointAt = [&](double s) {
    const double r = 1 - s;
    return r * r * (r * from.point + 3 * s * (from.point + from.out)) +
           s * s * (3 * r * (to.point + to.in) + s * to.point);
  };
  double low = 0;
  double high = 1;
  for (int halving = 0; halving < 32; ++halving)
    (pointAt((low + high) / 2).x < time ? low : high) = (low + high) / 2;
  return pointAt((low + high) / 2).y;
}

}  // namespace

double Curve::at(double time) const {
  const auto next = std::upper_bound(keys.begin(), keys.end(), time + keyTimeSlack,
                                     [](double each, const Key& key) { return each < key.point.x; });
  if (next == keys.begin()) return next->point.y;
  const Key& from = *std::prev(next);
  if (next == keys.end() || time <= from.point.x + keyTimeSlack) return from.point.y;
  switch (from.interpolation) {
    case Interpolation::Step:
      return from.point.y;
    case Interpolation::StepToNext:
      return next->point.y;
    case Interpolation::Linear:
      return glm::mix(from.point.y, next->point.y, (time - from.point.x) / (next->point.x - from.point.x));
    case Interpolation::Bezier:
      break;
  }
  return bezierValueAt(from, *next, time);
}

}  // namespace headlight
