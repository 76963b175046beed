#pragma once

#include <array>
#include <memory>

#include "core/base/math.h"
#include "core/base/range.h"
#include "core/document/document.h"

namespace headlight {

/// A number that may be an expression in the time `t`.
class Quantity {
 public:
  Quantity(double value = 0) : value_(value) {}  // NOLINT(google-explicit-constructor): a number is one.

  /// Throws InputError if the node is not a number or an expression, or is a constant out of range.
  Quantity(const Node& node, const Range& range);

  bool moves() const { return expression_ != nullptr; }

  /// Throws InputError, naming the line and the time, if the value is not finite or is out of range.
  double at(double time) const;

 private:
  class Expression;

  double value_ = 0;
  std::shared_ptr<Expression> expression_;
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
