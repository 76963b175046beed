// glTF 2.0 and GLB: the scene's nodes, with their meshes and cameras.
#include <glm/gtc/quaternion.hpp>

#include "core/base/text/strings.h"
#include "core/formats/gltf/accessors.h"
#include "core/formats/gltf/extensions.h"
#include "core/formats/gltf/materials.h"
#include "core/formats/gltf/meshes.h"
#include "core/image/color.h"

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
}

dmat4 transformOf(const dvec3& position, const dvec4& turn, const dvec3& scale) {
  return translation(position) * glm::mat4_cast(glm::normalize(glm::dquat(turn.w, turn.x, turn.y, turn.z))) *
         scaling(scale);
}

dmat4 localTransform(const Json& node) {
  if (!node.contains("matrix")) {
    return transformOf(vectorIn(node, "translation", dvec3(0)), vectorIn(node, "rotation", dvec4(0, 0, 0, 1)),
                       vectorIn(node, "scale", dvec3(1)));
  }
  dmat4 matrix(1);
  for (size_t i = 0; i < 16; ++i)
    node.at("matrix").at(i).get_to(matrix[static_cast<int>(i / 4)][static_cast<int>(i % 4)]);
  return matrix;
}

class SceneReader {
 public:
  explicit SceneReader(File& file)
      : file_(file), nodes_(member(file.root(), "nodes")), poses_(nodes_.size(), dmat4(1)) {}

  Model read() {
    const std::vector<size_t> parentless = parentlessNodes();
    walk(parentless, [&](size_t node, const dmat4& pose) { poses_[node] = pose; });
    std::vector<size_t> roots = parentless;
    if (!member(file_.root(), "scenes").empty()) {
      roots.clear();
      for (const Json& node : member(file_.item("scenes", whole(file_.root(), "scene", 0)), "nodes"))
        roots.push_back(nodeIndex(node));
    }
    walk(roots, [&](size_t node, const dmat4& pose) { place(nodes_.at(node), pose); });
    // A library of meshes has no nodes at all.
    for (size_t i = 0; nodes_.empty() && i < member(file_.root(), "meshes").size(); ++i)
      place({{"mesh", i}}, dmat4(1));
    model_.materials = readMaterials(file_, model_.meshes);
    model_.isExact = true;
    return std::move(model_);
  }

 private:
  size_t nodeIndex(const Json& index) const {
    file_.item("nodes", index);
    return whole(index);
  }

  std::vector<size_t> parentlessNodes() const {
    std::vector<bool> isChild(nodes_.size());
    for (const Json& node : nodes_) {
      for (const Json& child : member(node, "children")) isChild[nodeIndex(child)] = true;
    }
    std::vector<size_t> roots;
    for (size_t i = 0; i < isChild.size(); ++i) {
      if (!isChild[i]) roots.push_back(i);
    }
    return roots;
  }

  /// Visits each node below the roots with its transform to the model. Chains of bones can be very deep, so
  /// this does not recurse.
  void walk(const std::vector<size_t>& roots, const std::function<void(size_t, const dmat4&)>& visit) const {
    struct Step {
      size_t node;
      dmat4 parent;
      size_t depth;
    };
    std::vector<Step> steps;
    for (size_t i = roots.size(); i-- > 0;) steps.push_back({roots[i], dmat4(1), 0});
    for (size_t visited = 0; !steps.empty(); ++visited) {
      const Step step = steps.back();
      steps.pop_back();
      if (step.depth >= nodes_.size()) throw Malformed("node {} is its own ancestor", step.node);
      if (visited + steps.size() > limits::instances)
        throw Malformed("its nodes pass the limit of {}", limits::instances);
      const dmat4 pose = step.parent * localTransform(nodes_.at(step.node));
      visit(step.node, pose);
      const Json& children = member(nodes_.at(step.node), "children");
      for (size_t i = children.size(); i-- > 0;)
        steps.push_back({nodeIndex(children.at(i)), pose, step.depth + 1});
    }
  }

  void place(const Json& node, const dmat4& pose) {
    if (node.contains("camera")) addCamera(node, pose);
    if (const Json& light = member(member(node, "extensions"), "KHR_lights_punctual"); !light.is_null())
      addLight(light, pose);
    if (!node.contains("mesh")) return;
    const auto [first, last] = meshesFor(node);
    const std::vector<dmat4> copies = copiesOf(node);
    for (size_t mesh = first; mesh < last; ++mesh) parts_ += copies.size() * model_.meshes[mesh].parts.size();
    if (model_.instances.size() + copies.size() * (last - first) > limits::instances)
      throw Malformed("its instances pass the limit of {}", limits::instances);
    checkDrawnParts(parts_, file_.source().at());
    // A skin's joints have put its mesh in place already.
    const dmat4 toModel = isSkinned(node) ? dmat4(1) : pose;
    for (const dmat4& copy : copies) {
      for (size_t mesh = first; mesh < last; ++mesh) model_.instances.push_back({mesh, toModel * copy});
    }
  }

  bool isSkinned(const Json& node) const {
    const Json& primitives = member(file_.item("meshes", node.at("mesh")), "primitives");
    return node.contains("skin") && !primitives.empty() &&
           member(primitives.front(), "attributes").contains("JOINTS_0");
  }

  /// The range of the model's meshes that show this node's mesh in this node's pose.
  std::pair<size_t, size_t> meshesFor(const Json& node) {
    const Json& mesh = file_.item("meshes", node.at("mesh"));
    const Json key = Json::array({node.at("mesh"), member(node, "skin"), member(node, "weights")});
    if (const auto known = meshRanges_.find(key); known != meshRanges_.end()) return known->second;
    Pose pose;
    for (const Json& weight : member(node.contains("weights") ? node : mesh, "weights"))
      pose.morphWeights.push_back(weight.get<double>());
    if (isSkinned(node)) pose.joints = jointsOf(file_.item("skins", node.at("skin")));
    const size_t first = model_.meshes.size();
    for (Mesh& primitive : readMeshes(file_, mesh, pose)) model_.meshes.push_back(std::move(primitive));
    return meshRanges_[key] = {first, model_.meshes.size()};
  }

  std::vector<dmat4> jointsOf(const Json& skin) {
    const Floats binds =
        skin.contains("inverseBindMatrices") ? readFloats(file_, skin.at("inverseBindMatrices")) : Floats();
    std::vector<dmat4> joints;
    for (const Json& joint : member(skin, "joints")) {
      mat4 inverseBind(1);
      const size_t first = joints.size() * 16;
      for (size_t i = 0; i < 16 && first + 16 <= binds.values.size(); ++i)
        inverseBind[static_cast<int>(i / 4)][static_cast<int>(i % 4)] = binds.values[first + i];
      joints.push_back(poses_[nodeIndex(joint)] * dmat4(inverseBind));
    }
    return joints;
  }

  /// EXT_mesh_gpu_instancing.
  std::vector<dmat4> copiesOf(const Json& node) {
    const Json& attributes =
        member(member(member(node, "extensions"), "EXT_mesh_gpu_instancing"), "attributes");
    const auto values = [&](const char* name) {
      return attributes.contains(name) ? readFloats(file_, attributes.at(name)).as<vec4>()
                                       : std::vector<vec4>();
    };
    const std::vector<vec4> positions = values("TRANSLATION");
    const std::vector<vec4> turns = values("ROTATION");
    const std::vector<vec4> scales = values("SCALE");
    const size_t count = std::max({positions.size(), turns.size(), scales.size(), size_t{1}});
    if (count > limits::instances) throw Malformed("its instances pass the limit of {}", limits::instances);
    std::vector<dmat4> copies;
    copies.reserve(count);
    for (size_t i = 0; i < count; ++i) {
      const auto at = [i](const std::vector<vec4>& list, const vec4& fallback) {
        return dvec4(i < list.size() ? list[i] : fallback);
      };
      copies.push_back(transformOf(at(positions, vec4(0)), at(turns, {0, 0, 0, 1}), at(scales, vec4(1))));
    }
    return copies;
  }

  void addLight(const Json& reference, const dmat4& pose) {
    const Json& json = file_.root()
                           .at("extensions")
                           .at("KHR_lights_punctual")
                           .at("lights")
                           .at(whole(member(reference, "light")));
    using enum ModelLight::Kind;
    const double outer =
        std::clamp(glm::degrees(real(member(json, "spot"), "outerConeAngle", pi / 4)), 0.0, 90.0);
    // A white diffuse surface turns an illuminance of π into a luminance of 1.
    model_.lights.push_back(
        {member(json, "type") == "directional" ? Directional
         : member(json, "type") == "spot"      ? Spot
                                               : Point,
         pose, linearToSrgb(vectorIn(json, "color", vec3(1))), real(json, "intensity", 1) / pi,
         std::clamp(glm::degrees(real(member(json, "spot"), "innerConeAngle", 0)), 0.0, outer), outer});
  }

  void addCamera(const Json& node, const dmat4& pose) {
    const Json& json = file_.item("cameras", node.at("camera"));
    ModelCamera camera{.toModel = pose};
    for (const Json* name : {&member(node, "name"), &member(json, "name")}) {
      if (name->is_string()) camera.names.push_back(name->get<std::string>());
    }
    camera.names.push_back(std::to_string(whole(node.at("camera"))));
    camera.fovDegrees = glm::degrees(real(member(json, "perspective"), "yfov", 0.7));
    double aspect = real(member(json, "perspective"), "aspectRatio", 0);
    if (member(json, "type") == "orthographic") {
      camera.height = 2 * std::abs(real(member(json, "orthographic"), "ymag", 1));
      aspect = 2 * std::abs(real(member(json, "orthographic"), "xmag", 0)) / *camera.height;
    }
    if (aspect > 0 && std::isfinite(aspect)) camera.aspect = aspect;
    model_.cameras.push_back(std::move(camera));
  }

  File& file_;
  const Json& nodes_;
  std::vector<dmat4> poses_;
  std::map<Json, std::pair<size_t, size_t>> meshRanges_;
  size_t parts_ = 0;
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
