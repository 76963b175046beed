#pragma once

#include "core/formats/fbx/curves.h"

// FBX calls a clip an animation stack.
namespace headlight::fbx {

/// Lists the stacks in the file's order. There are none if no stack has a curve, as in most files that never
/// moved.
std::vector<Clip> listClips(const Document& document);

/// A property of up to three numbers, as a stack's layers change it.
struct AnimatedProperty {
  struct Layer {
    /// A curve with no keys leaves its number as it is.
    std::array<Curve, 3> curves;
    double weight = 1;
    bool adds = false;
    bool multiplies = false;
  };

  std::vector<Layer> layers;

  /// The time counts from the clip's start.
  dvec3 at(double time, dvec3 atRest) const;
  /// Whether its first number is ever other than this.
  bool leaves(double atRest) const;
};

/// The curves of one clip, by the properties that they drive.
class Stack {
 public:
  /// An empty stack changes nothing.
  Stack() = default;
  /// Throws InputError.
  Stack(const Document& document, size_t index);

  /// Gives null if the clip leaves the property alone.
  const AnimatedProperty* find(const Object& object, std::string_view property) const;
  const std::vector<double>& keyTimes() const { return keyTimes_; }

 private:
  void addLayer(const Object& layer, bool isBase, double start, const Document& document);
  /// Also shifts the curve, so that its times count from the clip's start.
  void addKeyTimes(Curve& curve, double start);

  std::string name_;
  std::map<std::pair<const Object*, std::string_view>, AnimatedProperty> properties_;
  std::vector<double> keyTimes_;
};

}  // namespace headlight::fbx
