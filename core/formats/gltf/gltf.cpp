// glTF 2.0 and GLB: the scene's nodes, with their meshes and cameras.

#include <glm/gtc/type_ptr.hpp>

#include "core/base/text/strings.h"
#include "core/formats/gltf/accessors.h"
#include "core/formats/gltf/attachments.h"
#include "core/formats/gltf/clips.h"
#include "core/formats/gltf/extensions.h"
#include "core/formats/gltf/materials.h"
#include "core/formats/gltf/meshes.h"

namespace headlight::gltf {
namespace {

void checkVersion(const File& file) {
  const ModelSource& source = file.source();
  const Json& version = member(member(file.root(), "asset"), "version");
  if (version.is_null() && !file.root().contains("meshes"))
    throw InputError(source.at(), "this JSON is not a glTF file; check its ending");
  if (!version.is_null() && !replaced(version.dump(), "\"", "").starts_with('2')) {
    throw InputError(source.at(), "this is glTF {}, which is not read; export it as glTF 2.0",
                     version.dump());
  }
  if (const Json& least = member(member(file.root(), "asset"), "minVersion");
      !least.is_null() && parseNumber(replaced(least.dump(), "\"", "")) > 2) {
    source.log().warn(source.at(),
                      "it needs glTF {}, and what that adds to 2.0 is left out; export it as glTF 2.0",
                      quote(replaced(least.dump(), "\"", "")));
  }
}

std::variant<Trs, dmat4> localTransform(const Json& node) {
  if (!node.contains("matrix")) {
    return Trs{vectorIn(node, "translation", dvec3(0)), vectorIn(node, "rotation", dvec4(0, 0, 0, 1)),
               vectorIn(node, "scale", dvec3(1))};
  }
  return glm::make_mat4(node.at("matrix").get<std::array<double, 16>>().data());
}

void checkInstances(size_t count) {
  if (count > limits::instances) throw Malformed("its instances pass the limit of {}", limits::instances);
}

class SceneReader {
 public:
  explicit SceneReader(File& file)
      : file_(file), nodes_(member(file.root(), "nodes")), modelNodes_(nodes_.size()) {}

  Model read() {
    model_.clips = listClips(file_);
    const std::optional<size_t> clip = file_.source().chosenClip(model_.clips);
    hasClip_ = clip.has_value();
    if (clip) morphedNodes_ = morphedNodes(file_.item("animations", *clip));
    addScene();
    addSkins();
    for (const Json& variant : member(extensionOf(file_.root(), "KHR_materials_variants"), "variants"))
      model_.variants.push_back(nameOf(variant));
    addMeshes(file_.source().chosenVariant(model_.variants));
    model_.materials = readMaterials(file_, model_.meshes);
    model_.isExact = true;
    model_.isFlatWithoutNormals = !file_.source().isConverted;
    if (!clip) return std::move(model_);
    model_.animation = readAnimation(file_, *clip, model_.clips[*clip].duration, targets_);
    // What is wrong with the JSON that a track reads is then told now, and not at some frame.
    ModelState trial{.model = model_, .cameras = model_.cameras, .lights = model_.lights};
    for (const Animation::Track& track : model_.animation->tracks) track(0, trial);
    return std::move(model_);
  }

 private:
  void addScene() {
    std::vector<size_t> parentless = parentlessNodes();
    std::vector<size_t> roots = parentless;
    for (const Json& scene : member(file_.root(), "scenes")) model_.scenes.push_back(nameOf(scene));
    if (!model_.scenes.empty()) roots = rootsOf(chosenScene());
    addNodes(roots, [&](size_t node) { addContent(nodes_.at(node), morphedNodes_.contains(node)); });
    // Joints may stand outside the scene.
    std::erase_if(parentless, [&](size_t node) { return modelNodes_[node].has_value(); });
    addNodes(parentless, [](size_t) {});
    // A library of meshes has no nodes at all.
    for (size_t i = 0; nodes_.empty() && i < member(file_.root(), "meshes").size(); ++i) {
      model_.nodes.emplace_back();
      addContent({{"mesh", i}}, false);
    }
    // Nodes in a cycle have no root, so they were never reached.
    const auto unreached = std::find(modelNodes_.begin(), modelNodes_.end(), std::nullopt);
    if (shownMeshes_.empty() && unreached != modelNodes_.end())
      throw Malformed("node {} or one above it is its own ancestor", unreached - modelNodes_.begin());
  }

  /// Without a choice, it is the default scene, or the first with a mesh if that has none.
  size_t chosenScene() const {
    const ModelSource& source = file_.source();
    if (const std::optional<size_t> chosen = source.chosenScene(model_.scenes)) return *chosen;
    const size_t byDefault = whole(file_.root(), "scene", 0);
    if (model_.scenes.size() == 1) return byDefault;
    const std::vector<size_t> filled = scenesWithMeshes();
    const size_t drawn = filled.empty() || std::ranges::count(filled, byDefault) > 0 ? byDefault : filled[0];
    if (drawn != byDefault || filled.size() > 1)
      source.log().note(source.at(), "its scene {} is drawn; --gltf-scene picks one of {}", drawn,
                        choiceList(model_.scenes));
    return drawn;
  }

  std::vector<size_t> scenesWithMeshes() const {
    const std::vector<std::optional<size_t>> parents = parentsOfNodes();
    std::vector<bool> leadsToMesh(nodes_.size());
    for (size_t i = 0; i < nodes_.size(); ++i) {
      for (auto node = nodes_.at(i).contains("mesh") ? std::optional(i) : std::nullopt;
           node && !leadsToMesh[*node]; node = parents[*node])
        leadsToMesh[*node] = true;
    }
    std::vector<size_t> scenes;
    for (size_t i = 0; i < model_.scenes.size(); ++i) {
      if (std::ranges::any_of(rootsOf(i), [&](size_t root) { return leadsToMesh[root]; }))
        scenes.push_back(i);
    }
    return scenes;
  }

  std::vector<size_t> rootsOf(size_t scene) const {
    std::vector<size_t> roots;
    for (const Json& node : member(file_.item("scenes", scene), "nodes")) roots.push_back(nodeIndex(node));
    return roots;
  }

  size_t nodeIndex(const Json& index) const {
    file_.item("nodes", index);
    return whole(index);
  }

  std::vector<std::optional<size_t>> parentsOfNodes() const {
    std::vector<std::optional<size_t>> parents(nodes_.size());
    for (size_t i = 0; i < nodes_.size(); ++i) {
      for (const Json& child : member(nodes_.at(i), "children")) parents[nodeIndex(child)] = i;
    }
    return parents;
  }

  std::vector<size_t> parentlessNodes() const {
    const std::vector<std::optional<size_t>> parents = parentsOfNodes();
    std::vector<size_t> roots;
    for (size_t i = 0; i < parents.size(); ++i) {
      if (!parents[i]) roots.push_back(i);
    }
    return roots;
  }

  /// Adds each node below the roots to the model, and then visits it. Chains of bones can be very deep, so
  /// this does not recurse.
  void addNodes(const std::vector<size_t>& roots, const std::function<void(size_t)>& visit) {
    struct Step {
      size_t node;
      std::optional<size_t> parent;
      size_t depth;
    };
    std::vector<Step> steps;
    for (size_t i = roots.size(); i-- > 0;) steps.push_back({roots[i], std::nullopt, 0});
    while (!steps.empty()) {
      const Step step = steps.back();
      steps.pop_back();
      const size_t index = model_.nodes.size();
      if (step.depth >= nodes_.size()) throw Malformed("node {} is its own ancestor", step.node);
      if (index + steps.size() > limits::instances)
        throw Malformed("its nodes pass the limit of {}", limits::instances);

      const Json& json = nodes_.at(step.node);
      ModelNode& node = model_.nodes.emplace_back();
      node.name = nameOf(json);
      node.parent = step.parent;
      node.transform = localTransform(json);
      node.isVisible = member(extensionOf(json, "KHR_node_visibility"), "visible") != false;
      if (!modelNodes_[step.node]) modelNodes_[step.node] = index;
      if (hasClip_) targets_.nodes.emplace(step.node, index);
      visit(step.node);
      const Json& children = member(json, "children");
      for (size_t i = children.size(); i-- > 0;)
        steps.push_back({nodeIndex(children.at(i)), index, step.depth + 1});
    }
  }

  /// Adds a camera, a light and a mesh to the last node. Its meshes wait until it is known how all nodes use
  /// them.
  void addContent(const Json& json, bool isMorphed) {
    const size_t index = model_.nodes.size() - 1;
    if (json.contains("camera")) addCamera(json, index);
    if (const Json& light = extensionOf(json, "KHR_lights_punctual"); !light.is_null())
      addLight(light, index);
    if (!json.contains("mesh")) return;

    ModelNode& node = model_.nodes[index];
    const Json& mesh = file_.item("meshes", json.at("mesh"));
    shownMeshes_.emplace_back(index, whole(json.at("mesh")));
    node.copies = copiesOf(json);
    copies_ += node.copies.size();
    checkInstances(copies_);

    MeshUse& use = meshUses_[whole(json.at("mesh"))];
    for (const Json& weight : member(json.contains("weights") ? json : mesh, "weights")) {
      if (weight.get<double>() != 0) use.morphTargets.insert(node.morphWeights.size());
      node.morphWeights.push_back(weight.get<double>());
    }
    const Json& primitives = member(mesh, "primitives");
    if (primitives.empty()) return;
    for (size_t i = 0; isMorphed && i < member(primitives.front(), "targets").size(); ++i)
      use.morphTargets.insert(i);
    if (!json.contains("skin") || !member(primitives.front(), "attributes").contains("JOINTS_0")) return;
    const size_t joints = member(file_.item("skins", json.at("skin")), "joints").size();
    node.skin = whole(json.at("skin"));
    usedSkins_.insert(*node.skin);
    if (joints > 0) use.jointCount = std::min(use.jointCount.value_or(joints), joints);
  }

  void addMeshes(std::optional<size_t> variant) {
    std::map<size_t, std::vector<size_t>> known;
    size_t instances = 0;
    size_t primitives = 0;
    for (const auto& [index, mesh] : shownMeshes_) {
      const auto [entry, isNew] = known.try_emplace(mesh);
      if (isNew) {
        const auto read = [&, number = mesh] {
          return readMeshes(file_, file_.item("meshes", number), meshUses_[number], variant);
        };
        for (ModelMesh& primitive : within(fmt::format("meshes[{}]", mesh), read)) {
          entry->second.push_back(model_.meshes.size());
          model_.meshes.push_back(std::move(primitive));
        }
      }
      ModelNode& node = model_.nodes[index];
      node.meshes = entry->second;
      const size_t copies = std::max<size_t>(node.copies.size(), 1);
      instances += copies * node.meshes.size();
      for (const size_t each : node.meshes)
        primitives += copies * model_.meshes[each].mesh->primitives.size();
      checkInstances(instances);
      checkDrawnPrimitives(primitives, file_.source().at());
    }
  }

  void addSkins() {
    for (const size_t index : usedSkins_) {
      const Json& skin = file_.item("skins", index);
      const Floats binds =
          skin.contains("inverseBindMatrices") ? readFloats(file_, skin.at("inverseBindMatrices")) : Floats();
      model_.skins.resize(index + 1);
      std::vector<Skin::Joint>& joints = model_.skins[index].joints;
      for (const Json& joint : member(skin, "joints")) {
        const std::optional<size_t> node = modelNodes_[within(
            fmt::format("skins[{}].joints[{}]", index, joints.size()), [&] { return nodeIndex(joint); })];
        if (!node) throw Malformed("node {} is its own ancestor", whole(joint));
        const size_t first = joints.size() * 16;
        joints.push_back({*node, first + 16 <= binds.values.size()
                                     ? dmat4(glm::make_mat4(&binds.values[first]))
                                     : dmat4(1)});
      }
    }
  }

  /// The transforms of a node's instances under EXT_mesh_gpu_instancing.
  std::vector<dmat4> copiesOf(const Json& node) {
    const Json& attributes = member(extensionOf(node, "EXT_mesh_gpu_instancing"), "attributes");
    const auto values = [&](const char* name) {
      return attributes.contains(name) ? readFloats(file_, attributes.at(name)).as<vec4>()
                                       : std::vector<vec4>();
    };
    const std::vector<vec4> positions = values("TRANSLATION");
    const std::vector<vec4> turns = values("ROTATION");
    const std::vector<vec4> scales = values("SCALE");
    const size_t count = std::max({positions.size(), turns.size(), scales.size()});
    checkInstances(count);
    std::vector<dmat4> copies;
    copies.reserve(count);
    for (size_t i = 0; i < count; ++i) {
      const auto at = [i](const std::vector<vec4>& list, const vec4& fallback) {
        return dvec4(i < list.size() ? list[i] : fallback);
      };
      copies.push_back(Trs{at(positions, vec4(0)), at(turns, {0, 0, 0, 1}), at(scales, vec4(1))}.matrix());
    }
    return copies;
  }

  void addLight(const Json& reference, size_t node) {
    const size_t index = whole(member(reference, "light"));
    targets_.lights.emplace(index, model_.lights.size());
    model_.lights.push_back(readLight(lightAt(file_, index), node));
  }

  void addCamera(const Json& node, size_t index) {
    const Json& json = file_.item("cameras", node.at("camera"));
    ModelCamera camera{.node = index};
    for (const Json* name : {&member(node, "name"), &member(json, "name")}) {
      if (name->is_string()) camera.names.push_back(name->get<std::string>());
    }
    camera.names.push_back(std::to_string(whole(node.at("camera"))));
    readLens(json, camera);
    targets_.cameras.emplace(whole(node.at("camera")), model_.cameras.size());
    model_.cameras.push_back(std::move(camera));
  }

  File& file_;
  const Json& nodes_;
  /// For each of the file's nodes, the model's.
  std::vector<std::optional<size_t>> modelNodes_;
  /// A node of the model, and a mesh of the file.
  std::vector<std::pair<size_t, size_t>> shownMeshes_;
  std::map<size_t, MeshUse> meshUses_;
  std::set<size_t> usedSkins_;
  std::set<size_t> morphedNodes_;
  bool hasClip_ = false;
  ClipTargets targets_;
  size_t copies_ = 0;
  Model model_;
};

}  // namespace
}  // namespace headlight::gltf

headlight::Model headlight::readGltf(const ModelSource& source) {
  try {
    gltf::File file(source);
    gltf::checkVersion(file);
    gltf::checkRequiredExtensions(file);
    return gltf::SceneReader(file).read();
  } catch (const gltf::Malformed& error) {
    throw InputError(source.at(), "{}; export or copy it again", error.what());
  } catch (const gltf::Json::exception& error) {
    const std::string_view message = error.what();
    throw InputError(source.at(), "a value is not as glTF has it ({}); export it again",
                     message.substr(message.find(' ') + 1));
  }
}
