#pragma once

#include "core/formats/assimp/collada_samplers.h"
#include "core/model/node.h"

namespace headlight {

/// The transform elements of one COLLADA node, with the channels that change them.
class ColladaTransforms {
 public:
  ColladaTransforms(pugi::xml_node node, const XmlFile& file);

  /// False if the channel's target is nothing that is known here. Throws InputError.
  bool animate(pugi::xml_node channel, const ColladaSamplers& samplers);
  void apply(double time, ModelNode& node) const;

 private:
  struct Element {
    std::string kind;
    std::string sid;
    std::vector<double> numbers;
    /// The key is the index of the number that a curve replaces.
    std::map<size_t, Curve> curves;
    /// One channel gives all its numbers.
    bool isWhole = false;

    dmat4 at(double time) const;
    dmat4 sampled(double time) const;
  };

  std::vector<Element> elements_;
  std::optional<Curve> visibility_;
};

}  // namespace headlight
