// FBX 6 and 7: the scene's nodes, with their meshes as they are posed, and a clip.
#include "core/base/text/text.h"
#include "core/formats/fbx/tracks.h"
#include "core/formats/fbx/visibility.h"
#include "core/formats/material_rules.h"

namespace headlight {
namespace fbx {
namespace {

/// FBX 6 keeps the mesh in the node itself.
std::vector<const Object*> geometriesOf(const Object& node) {
  return (*node.element)["Vertices"].exists() ? std::vector{&node} : node.all("Geometry");
}

class NodeReader {
 public:
  explicit NodeReader(const Document& document)
      : document_(document), source_(document.source()), materials_(document, model_.materials) {}

  Model read() {
    addNodes();
    model_.unit = fmt::format("{:.4g} cm", document_.settings().number("UnitScaleFactor", 1));
    model_.clips = listClips(document_);
    if (const std::optional<size_t> clip = source_.chosenClip(model_.clips)) {
      stack_ = Stack(document_, *clip);
      model_.animation = {.duration = model_.clips[*clip].duration, .keyTimes = stack_.keyTimes()};
      addNodeTracks(model_, nodes_, rootPlace(document_.settings()), stack_);
    }
    const std::set<const Object*> hidden = hiddenNodes(document_, stack_);
    const auto isSeen = [&](const Object* node) {
      return !hidden.contains(node) && !geometriesOf(*node).empty();
    };
    const bool isAllHidden = !hidden.empty() && std::none_of(nodes_.begin(), nodes_.end(), isSeen);
    if (isAllHidden) source_.log().note(source_.at(), "every mesh in it is hidden, so all are drawn");
    for (const Object* node : nodes_) {
      if (!isAllHidden && hidden.contains(node)) continue;
      for (const Object* geometry : geometriesOf(*node)) addGeometry(*node, *geometry);
    }
    showIfAllInvisible(model_, source_);
    return std::move(model_);
  }

 private:
  /// Chains of bones can be very deep, so this does not recurse.
  void addNodes() {
    struct Step {
      const Object* node;
      size_t parent;
    };
    std::vector<NodePlace> places = {rootPlace(document_.settings())};
    model_.fromFileAxes = places[0].toParent;
    std::vector<Step> steps;
    const auto addChildren = [&](const Object& parent, size_t index) {
      const std::vector<const Object*> children = parent.all("Model");
      for (size_t i = children.size(); i-- > 0;) steps.push_back({children[i], index});
    };
    addChildren(document_.scene(), model_.addNode(std::nullopt, places[0].toParent, source_.at()));
    while (!steps.empty()) {
      const auto [node, parent] = steps.back();
      steps.pop_back();
      places.push_back(placeOf(NodeTransform(node->properties), places[parent]));
      const size_t index = indices_[node] = model_.addNode(parent, places.back().toParent, source_.at());
      model_.nodes[index].name = node->name;
      nodes_.push_back(node);
      addChildren(*node, index);
    }
  }

  std::vector<MaterialSlot> slotsOf(const Object& node) {
    const std::vector<const Object*> textures = node.all("Texture");
    std::vector<MaterialSlot> slots;
    for (const Object* material : node.all("Material"))
      slots.push_back(
          materials_.slotFor(*material, slots.size() < textures.size() ? textures[slots.size()] : nullptr));
    if (slots.empty()) slots.emplace_back();
    return slots;
  }

  /// Its `mesh` has been moved to this index in the model.
  struct KnownMesh : DeformedMesh {
    size_t index = 0;
  };

  /// Instances share a mesh if they share their materials too.
  const KnownMesh& meshFor(const Object& node, const Object& geometry) {
    const std::vector<MaterialSlot> slots = slotsOf(node);
    std::pair<const Object*, std::vector<uint32_t>> key(&geometry, {});
    for (const MaterialSlot& slot : slots) key.second.push_back(slot.index);
    const auto [entry, isNew] = meshes_.try_emplace(key);
    if (!isNew) return entry->second;
    KnownMesh& known = entry->second = {
        addDeformers(readMesh(geometry, slots, model_.materials, source_), geometry, stack_, source_),
        model_.meshes.size()};
    model_.meshes.push_back(std::move(known.mesh));
    return known;
  }

  void addGeometry(const Object& node, const Object& geometry) {
    if (geometry.kind.find("Nurbs") != std::string_view::npos && geometry.kind != "NurbsCurve")
      source_.log().lose(source_.at(), "NURBS surfaces are left out; convert them to polygons on export");
    if (!(*geometry.element)["PolygonVertexIndex"].exists()) return;
    const KnownMesh& mesh = meshFor(node, geometry);
    const dmat4 toNode = geometricTransform(node.properties);
    const size_t owner = indices_.at(&node);
    ModelNode& holder = model_.nodes[model_.addNode(owner, toNode, source_.at())];
    holder.name = node.name;
    holder.meshes = {mesh.index};
    holder.morphWeights = mesh.morphWeights;
    addShapeTracks(model_, model_.nodes.size() - 1, mesh.drivenChannels);
    if (mesh.clusters.empty()) return;
    holder.skin = model_.skins.size();
    model_.skins.push_back(skinOf(mesh, owner, toNode));
  }

  Skin skinOf(const KnownMesh& mesh, size_t owner, const dmat4& toNode) const {
    Skin skin;
    Skin::Joint unmoved{owner, toNode};
    if (mesh.bindPose && glm::determinant(*mesh.bindPose * toNode) != 0 && followsNode(mesh, owner)) {
      skin.toNode = glm::inverse(model_.fromFileAxes * *mesh.bindPose * toNode);
      unmoved = {0, *mesh.bindPose * toNode};
    }
    for (const auto& [joint, meshToJoint] : mesh.clusters) {
      const auto known = indices_.find(joint);
      skin.joints.push_back(known != indices_.end() ? Skin::Joint{known->second, meshToJoint * toNode}
                                                    : unmoved);
    }
    return skin;
  }

  /// In a group with its joints, a mesh would move twice. Riggers switch that off, which FBX cannot say.
  bool followsNode(const KnownMesh& mesh, size_t owner) const {
    const auto topOf = [&](size_t node) {
      while (model_.nodes[node].parent.value_or(0) != 0) node = model_.nodes[node].parent.value_or(0);
      return node;
    };
    const auto joint = indices_.find(mesh.clusters.back().joint);
    return document_.exporter().skinsFollowNodes && joint != indices_.end() &&
           topOf(joint->second) != topOf(owner);
  }

  const Document& document_;
  const ModelSource& source_;
  Model model_;
  MaterialReader materials_;
  Stack stack_;
  /// Parents come before their children.
  std::vector<const Object*> nodes_;
  std::map<const Object*, size_t> indices_;
  std::map<std::pair<const Object*, std::vector<uint32_t>>, KnownMesh> meshes_;
};

}  // namespace
}  // namespace fbx

Model readFbx(const ModelSource& source) {
  if (source.bytes.starts_with(fbx::binarySignature))
    return fbx::NodeReader(fbx::Document(fbx::parseBinary(source), source)).read();
  const Text text(source.bytes, source.at());
  return fbx::NodeReader(fbx::Document(fbx::parseText(text.view(), source), source)).read();
}

}  // namespace headlight
