#include "core/formats/fbx/curves.h"

#include "core/base/binary/bytes.h"

namespace headlight::fbx {
namespace {

/// The bits of FbxAnimCurveDef.
enum KeyFlag : uint32_t {
  Constant = 0x2,
  Cubic = 0x8,
  HoldsNextValue = 0x100,
  TensionContinuityBias = 0x200,
  UserTangent = 0x400,
  Clamped = 0x1000,
  TimeIndependent = 0x2000,
  NeverOvershoots = 0x4000,
  WeightedRight = 0x1000000,
  WeightedNextLeft = 0x2000000
};

/// What a run of keys has in common.
struct KeyAttributes {
  uint32_t flags = 0;
  /// The slope that leaves the key, the one that reaches the next, and their packed weights. Or tension,
  /// continuity and bias.
  vec3 data{0};

  bool has(KeyFlag flag) const { return (flags & flag) != 0; }
  bool hasWrittenSlopes() const { return has(UserTangent) && !has(TensionContinuityBias); }
  /// How far the handles at the start and the end reach into the span that follows the key.
  dvec2 weights() const {
    const auto packed = std::bit_cast<uint32_t>(data.z);
    return glm::min(dvec2(has(WeightedRight) ? (packed & 0xFFFF) / 9999.0 : 1.0 / 3,
                          has(WeightedNextLeft) ? (packed >> 16) / 9999.0 : 1.0 / 3),
                    1.0);
  }
};

double versionOf(const Document& document) {
  const std::vector<double>& version = document.root()["FBXHeaderExtension"]["FBXVersion"].numbers;
  return version.empty() ? 7400 : version[0];
}

/// Gives the attributes of each key. Keys that the file says nothing of are linear.
std::vector<KeyAttributes> readAttributes(const Element& curve, size_t count, const Document& document) {
  const std::vector<double> flags = curve["KeyAttrFlags"].array(document.source());
  const std::vector<double> runs = curve["KeyAttrRefCount"].array(document.source());
  const std::vector<double> data = curve["KeyAttrDataFloat"].array(document.source());
  // Since 7.2, a text file has each float's bits as a whole number.
  const bool areBits = curve["KeyAttrDataFloat"].packed.type == 0 && versionOf(document) >= 7200 &&
                       std::ranges::all_of(data, [](double each) { return each == std::floor(each); });
  std::vector<KeyAttributes> all;
  for (size_t i = 0; i < std::min(flags.size(), runs.size()); ++i) {
    KeyAttributes run{wordOf(flags[i])};
    for (size_t k = 0; k < 3 && i * 4 + k < data.size(); ++k) {
      const float number =
          areBits ? std::bit_cast<float>(wordOf(data[i * 4 + k])) : static_cast<float>(data[i * 4 + k]);
      run.data[static_cast<int>(k)] = std::isfinite(number) ? number : 0;
    }
    all.resize(std::min(all.size() + wordOf(runs[i]), count), run);
  }
  all.resize(count);
  return all;
}

/// The slopes that reach and leave a key whose tangents are not written. `before` and `after` lead from the
/// key before to it, and from it to the next.
dvec2 automaticSlopes(const KeyAttributes& key, const dvec2& before, const dvec2& after,
                      const dvec2& weights) {
  const dvec2 sides(before.y / before.x, after.y / after.x);
  if (key.has(TensionContinuityBias)) {
    // Kochanek and Bartels (1984).
    const dvec3 tcb = key.data;
    const dvec2 biased = sides * dvec2(1 + tcb.z, 1 - tcb.z) * (1 - tcb.x) / 2.0;
    return {glm::dot(biased, dvec2(1 - tcb.y, 1 + tcb.y)), glm::dot(biased, dvec2(1 + tcb.y, 1 - tcb.y))};
  }
  if (key.has(Clamped) && (before.y == 0 || after.y == 0)) return dvec2(0);
  const dvec2 whole = before + after;
  double slope = whole.y / whole.x;
  if (!key.has(TimeIndependent)) slope = (slope + glm::mix(sides.x, sides.y, before.x / whole.x)) / 2;
  if (key.has(NeverOvershoots)) {
    const double sign = slope < 0 ? -1 : 1;
    const dvec2 steepest = glm::max(sign * sides / glm::max(weights, 1e-9), 0.0);
    slope = sign * std::min({std::abs(slope), steepest.x, steepest.y});
  }
  return dvec2(slope);
}

void addHandles(std::vector<Curve::Key>& keys, const std::vector<KeyAttributes>& attributes) {
  const auto slopesAt = [&](size_t i) {
    if (i == 0 || i + 1 == keys.size()) return dvec2(0);
    const dvec2 before = keys[i].point - keys[i - 1].point;
    const dvec2 after = keys[i + 1].point - keys[i].point;
    if (before.x == 0 || after.x == 0) return dvec2(0);
    return automaticSlopes(attributes[i], before, after,
                           {attributes[i - 1].weights().y, attributes[i].weights().x});
  };
  for (size_t i = 0; i + 1 < keys.size(); ++i) {
    using enum Curve::Interpolation;
    const KeyAttributes& key = attributes[i];
    if (key.has(Constant)) keys[i].interpolation = key.has(HoldsNextValue) ? StepToNext : Step;
    if (!key.has(Cubic)) continue;
    keys[i].interpolation = Bezier;
    const dvec2 reach = key.weights() * (keys[i + 1].point.x - keys[i].point.x);
    const bool isEndWritten = !key.has(TensionContinuityBias) && attributes[i + 1].hasWrittenSlopes();
    keys[i].out = reach.x * dvec2(1, key.hasWrittenSlopes() ? key.data.x : slopesAt(i).y);
    keys[i + 1].in =
        -reach.y * dvec2(1, isEndWritten || (key.hasWrittenSlopes() && !attributes[i + 1].has(Cubic))
                                ? key.data.y
                                : slopesAt(i + 1).x);
  }
}

}  // namespace

double ticksPerSecond(const Document& document) {
  // FBX 8 has a new tick, unless the file asks for the old one.
  const std::vector<double>& asked =
      document.root()["FBXHeaderExtension"]["OtherFlags"]["TCDefinition"].numbers;
  return (asked.empty() ? versionOf(document) < 8000 : asked[0] == 127) ? 46'186'158'000 : 141'120'000;
}

Curve readCurve(const Element& element, const std::string& place, const Document& document) {
  const std::vector<double> ticks = element["KeyTime"].array(document.source());
  const std::vector<double> values = element["KeyValueFloat"].array(document.source());
  const auto refuse = [&](const std::string& cause) {
    throw InputError(document.source().at(element.line), "{}: {}; export it again", place, cause);
  };
  if (ticks.size() != values.size())
    refuse(fmt::format("its counts disagree: it has {} times and {} values", ticks.size(), values.size()));
  const double second = ticksPerSecond(document);
  Curve curve;
  for (size_t i = 0; i < ticks.size(); ++i) {
    curve.keys.push_back({{ticks[i] / second, values[i]}});
    if (!isFinite(curve.keys[i].point)) refuse(fmt::format("key {} is infinite or not a number", i));
    if (i > 0 && ticks[i] < ticks[i - 1]) refuse(fmt::format("its keys are out of order at key {}", i));
  }
  addHandles(curve.keys, readAttributes(element, ticks.size(), document));
  return curve;
}

}  // namespace headlight::fbx
