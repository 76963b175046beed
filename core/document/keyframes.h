#pragma once

#include "core/document/quantity.h"

namespace headlight {

/// Whether a value is written as {keys: [[time, value], ...], ease: ...}.
inline bool hasKeyframes(const Node& node) {
  return node.isMap() && (node.find("keys") != nullptr || node.find("ease") != nullptr);
}

/// Values at rising times. The first holds before them, and the last after.
class Keyframes {
 public:
  /// Throws InputError if the keys are malformed or out of order.
  explicit Keyframes(const Node& node);

  const std::vector<Node>& values() const { return values_; }

  /// These read each value with `read`, so it may be anything that could stand in the keyframes' place.
  Quantity quantity(const std::function<Quantity(const Node&)>& read) const;
  Triple triple(const std::function<Triple(const Node&)>& read) const;

 private:
  enum class Ease { Linear, Smooth, Step };

  Quantity through(std::vector<Quantity> values) const;

  Ease ease_ = Ease::Linear;
  std::vector<double> times_;
  std::vector<Node> values_;
};

}  // namespace headlight
