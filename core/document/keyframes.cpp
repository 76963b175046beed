#include "core/document/keyframes.h"

#include "core/document/fields.h"

namespace headlight {
namespace {

const Section& keyframeKeys() {
  static const Section section{
      "keyframes", {{.name = "keys"}, {.name = "ease", .value = {.choices = {"linear", "smooth", "step"}}}}};
  return section;
}

}  // namespace

Keyframes::Keyframes(const Node& node) {
  const Fields fields(&node, keyframeKeys());
  if (const Node* ease = fields["ease"])
    ease_ = static_cast<Ease>(readChoice(*ease, *keyframeKeys().find("ease")));
  const Node& keys = fields["keys"] != nullptr ? *fields["keys"] : node;
  if (!keys.isList() || keys.items.empty())
    throw InputError(keys.where, "expected a list of keys here; write them as keys: [[0, 1.5], [2, 3]]");
  for (const Node& key : keys.items) {
    const std::vector<Node> pair = key.isList() ? numbersIn(key) : std::vector<Node>();
    if (pair.size() != 2)
      throw InputError(key.where,
                       "expected a key here; write it as [time, value], with a vector in its own [brackets]");
    const double time = readConstant(pair[0]);
    if (!times_.empty() && time <= times_.back()) {
      throw InputError(key.where,
                       "the keys are out of order: one at {:g} s follows one at {:g} s; give each a later "
                       "time than the last",
                       time, times_.back());
    }
    times_.push_back(time);
    values_.push_back(pair[1]);
  }
}

Quantity Keyframes::quantity(const std::function<Quantity(const Node&)>& read) const {
  std::vector<Quantity> values(values_.size());
  std::transform(values_.begin(), values_.end(), values.begin(), read);
  return through(std::move(values));
}

Triple Keyframes::triple(const std::function<Triple(const Node&)>& read) const {
  std::array<std::vector<Quantity>, 3> parts;
  for (const Node& node : values_) {
    const Triple value = read(node);
    for (size_t i = 0; i < 3; ++i) parts[i].push_back(value.parts[i]);
  }
  return {through(parts[0]), through(parts[1]), through(parts[2])};
}

Quantity Keyframes::through(std::vector<Quantity> values) const {
  return Quantity::of([ease = ease_, times = times_, keys = std::move(values)](double time) {
    // A frame's time may fall short of a key's by a rounding error, which would hold a step back.
    const auto next =
        static_cast<size_t>(std::upper_bound(times.begin(), times.end(), time + 1e-12) - times.begin());
    const double from = keys[next == 0 ? 0 : next - 1].at(time);
    if (next == 0 || next == times.size() || ease == Ease::Step) return from;
    const double share = std::max((time - times[next - 1]) / (times[next] - times[next - 1]), 0.0);
    return std::lerp(from, keys[next].at(time),
                     ease == Ease::Smooth ? share * share * (3 - 2 * share) : share);
  });
}

}  // namespace headlight
