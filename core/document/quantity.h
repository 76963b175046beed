#pragma once

#include <array>
#include <functional>
#include <memory>

#include "core/base/math.h"
#include "core/base/range.h"
#include "core/document/document.h"

namespace headlight {

/// A number that may change with time: an expression in `t`, or keyframes.
class Quantity {
 public:
  Quantity(double value = 0) : value_(value) {}  // NOLINT(google-explicit-constructor): a number is one.

  /// Throws InputError unless the node is a number in the range, an expression or keyframes.
  Quantity(const Node& node, const Range& range);

  static Quantity of(std::function<double(double time)> function);

  bool moves() const { return function_ != nullptr; }

  /// Throws InputError, naming the line and the time, if the value is not finite or is out of range.
  double at(double time) const;

 private:
  class Expression;

  double value_ = 0;
  std::shared_ptr<const std::function<double(double)>> function_;
};

/// A vector or a colour.
struct Triple {
  std::array<Quantity, 3> parts;

  Triple(const Quantity& x, const Quantity& y, const Quantity& z) : parts{x, y, z} {}
  Triple() = default;
  explicit Triple(const Quantity& all) : Triple(all, all, all) {}

  bool moves() const { return parts[0].moves() || parts[1].moves() || parts[2].moves(); }
  dvec3 at(double time) const { return dvec3{parts[0].at(time), parts[1].at(time), parts[2].at(time)}; }
};

}  // namespace headlight
