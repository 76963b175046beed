#include "core/formats/fbx/tracks.h"

namespace headlight::fbx {
namespace {

struct MovingNode {
  NodeTransform atRest;
  std::vector<std::pair<dvec3 NodeTransform::*, AnimatedProperty>> properties;
};

/// One track moves all nodes, since some ways to inherit scale make a node depend on its parent.
void moveNodes(const std::vector<MovingNode>& nodes, const NodePlace& root, double time, ModelState& state) {
  std::vector<NodePlace> places = {root};
  for (const MovingNode& node : nodes) {
    NodeTransform transform = node.atRest;
    for (const auto& [field, property] : node.properties)
      transform.*field = property.at(time, transform.*field);
    const size_t index = places.size();
    places.push_back(placeOf(transform, places[*state.model.nodes[index].parent]));
    if (!node.properties.empty() || transform.inheritance != 1)
      state.changeNode(index).transform = places.back().toParent;
  }
}

}  // namespace

void addNodeTracks(Model& model, const std::vector<const Object*>& nodes, const NodePlace& root,
                   const Stack& stack) {
  std::vector<Animation::Track>& tracks = model.animation->tracks;
  std::vector<MovingNode> moving;
  for (const Object* object : nodes) {
    MovingNode& node = moving.emplace_back(MovingNode{NodeTransform(object->properties)});
    for (const auto& [name, field] : {std::pair("Lcl Translation", &NodeTransform::translation),
                                      {"Lcl Rotation", &NodeTransform::angles},
                                      {"Lcl Scaling", &NodeTransform::scale}}) {
      if (const AnimatedProperty* property = stack.find(*object, name))
        node.properties.emplace_back(field, *property);
    }
    const AnimatedProperty* visibility = stack.find(*object, "Visibility");
    if (visibility == nullptr || !visibility->leaves(1)) continue;
    tracks.emplace_back([index = moving.size(), property = *visibility](double time, ModelState& state) {
      state.changeNode(index).isVisible = property.at(time, dvec3(1)).x > 0;
    });
  }
  if (std::ranges::all_of(moving, [](const MovingNode& node) { return node.properties.empty(); })) return;
  tracks.emplace_back(
      [all = std::move(moving), root](double time, ModelState& state) { moveNodes(all, root, time, state); });
}

void addShapeTracks(Model& model, size_t node, const std::vector<ShapeChannel>& channels) {
  for (const ShapeChannel& channel : channels) {
    model.animation->tracks.emplace_back([node, channel](double time, ModelState& state) {
      const std::vector<double> weights = channel.weightsAt(channel.percent.at(time, dvec3(0)).x);
      std::copy(weights.begin(), weights.end(),
                state.changeNode(node).morphWeights.begin() + static_cast<ptrdiff_t>(channel.firstTarget));
    });
  }
}

}  // namespace headlight::fbx
