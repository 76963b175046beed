// X3D's groups, shapes and appearances.
#include <glm/gtc/matrix_transform.hpp>

#include "core/base/text/strings.h"
#include "core/formats/x3d/geometry.h"
#include "core/image/color.h"

namespace headlight {
namespace x3d {
namespace {

/// A list of strings has each in quotation marks. Some write a lone one without.
std::vector<std::string> urlsOf(pugi::xml_node node) {
  const std::vector<std::string> pieces = split(node.attribute("url").value(), '"');
  std::vector<std::string> urls;
  for (size_t i = pieces.size() == 1 ? 0 : 1; i < pieces.size(); i += 2) {
    if (!trimmed(pieces[i]).empty()) urls.push_back(pieces[i]);
  }
  return urls;
}

class GraphReader {
 public:
  explicit GraphReader(const ModelSource& source) : source_(source), nodes_(source) {}

  Model read() {
    addGroup(nodes_.scene(), std::nullopt, 0);
    return std::move(model_);
  }

 private:
  dmat4 axisAngle(pugi::xml_node node, const char* field) const {
    const dvec4 value = nodes_.vector(node, field, {0, 0, 1, 0});
    return dvec3(value) == dvec3(0) ? dmat4(1) : glm::rotate(dmat4(1), value.w, dvec3(value));
  }

  dmat4 transformOf(pugi::xml_node node) const {
    const dvec3 centre = nodes_.vector(node, "center", dvec4(0));
    const dmat4 scaleAxes = axisAngle(node, "scaleOrientation");
    return translation(dvec3(nodes_.vector(node, "translation", dvec4(0))) + centre) *
           axisAngle(node, "rotation") * scaleAxes * scaling(nodes_.vector(node, "scale", dvec4(1))) *
           glm::transpose(scaleAxes) * translation(-centre);
  }

  void addGroup(pugi::xml_node group, std::optional<size_t> parent, int depth) {
    if (depth > limits::nesting) throw nestedTooDeep(nodes_.at(group), "nodes");
    const size_t index = model_.addNode(parent, transformOf(group), source_.at());
    model_.nodes[index].name = group.attribute("DEF").value();
    const std::string_view kind = group.name();
    const bool showsOne = kind == "Switch" || kind == "LOD";
    const double shown = kind == "Switch" ? nodes_.number(group, "whichChoice", -1) : 0;
    int number = 0;
    for (const pugi::xml_node child : group) {
      const bool isChild = child.type() == pugi::node_element &&
                           !std::string_view(child.name()).starts_with("Metadata") &&
                           std::string_view(child.attribute("containerField").value()) != "proxy";
      if (isChild && (!showsOne || number++ == shown)) addChild(nodes_.resolved(child), index, depth + 1);
    }
  }

  void addChild(pugi::xml_node node, size_t parent, int depth) {
    if (!flag(node, "visible", true) || !flag(node, "render", true)) return;
    if (isOneOf(node.name(),
                "Transform Group StaticGroup Switch LOD Anchor Billboard Collision CADAssembly CADLayer "
                "CADPart CADFace"))
      return addGroup(node, parent, depth);
    if (isOneOf(node.name(), "Inline ProtoInstance HAnimHumanoid GeoLocation GeoTransform LayerSet"))
      return nodes_.leaveOut(node);
    if (std::string_view(node.name()) != "Shape") return;
    if (!shapes_.contains(node)) shapes_[node] = readShape(node);
    model_.nodes[model_.addNode(parent, dmat4(1), source_.at())].meshes = shapes_[node];
  }

  std::vector<size_t> readShape(pugi::xml_node shape) {
    const pugi::xml_node geometry = nodes_.resolved(shape.find_child([](pugi::xml_node child) {
      const std::string_view name = child.name();
      return !name.empty() && name != "Appearance" && !name.starts_with("Metadata");
    }));
    if (geometry.empty()) return {};
    Material material = readAppearance(nodes_.child(shape, "Appearance"));
    std::optional<Mesh> mesh =
        readGeometry(nodes_, geometry, material.map("diffuse") || material.lostMaps.contains("diffuse"));
    if (!mesh) {
      nodes_.leaveOut(geometry);
      return {};
    }
    // Lines and points are unlit, in the emissive colour. Colours on the geometry replace the material's.
    if (mesh->count(Topology::Triangles) == 0 && material.color("emissive") != vec3(0)) {
      material.set("diffuse", material.color("emissive"));
      material.set("emissive", vec3(0));
    }
    if (!mesh->colors.empty()) material.set("diffuse", std::nullopt);
    for (Primitive& primitive : mesh->primitives)
      primitive.material = static_cast<uint32_t>(model_.materials.size());
    model_.materials.push_back(material);
    return {model_.addMesh(std::move(*mesh))};
  }

  Material readAppearance(pugi::xml_node appearance) const {
    const auto color = [&](pugi::xml_node node, const char* field, double fallback) {
      return vec3(glm::max(nodes_.vector(node, field, dvec4(fallback)), 0.0));
    };
    const auto share = [&](pugi::xml_node node, const char* field, double fallback) {
      return std::clamp(nodes_.number(node, field, fallback), 0.0, 1.0);
    };
    Material material;
    pugi::xml_node node;
    if (!(node = nodes_.child(appearance, "PhysicalMaterial")).empty()) {
      material.set("diffuse", linearToSrgb(color(node, "baseColor", 1)));
      material.set("emissive", linearToSrgb(color(node, "emissiveColor", 0)));
      material.set("metallic", share(node, "metallic", 1));
      material.set("roughness", share(node, "roughness", 1));
    } else if (!(node = nodes_.child(appearance, "UnlitMaterial")).empty()) {
      material.set("diffuse", color(node, "emissiveColor", 1));
      material.unlit = true;
    } else if (!(node = nodes_.child(appearance, "Material")).empty() ||
               !(node = nodes_.child(appearance, "TwoSidedMaterial")).empty()) {
      material.set("diffuse", color(node, "diffuseColor", 0.8));
      material.set("specular", color(node, "specularColor", 0));
      material.set("emissive", color(node, "emissiveColor", 0));
      material.set("shininess", share(node, "shininess", 0.2) * 128);
    }
    material.set("opacity", 1 - share(node, "transparency", 0));
    const pugi::xml_node inMaterial = nodes_.resolved(node.find_child([](pugi::xml_node child) {
      return isOneOf(child.attribute("containerField").value(), "baseTexture diffuseTexture");
    }));
    material.setMap(
        "diffuse",
        readTexture(inMaterial.empty() ? nodes_.child(appearance, "ImageTexture") : inMaterial, appearance));
    if (material.map("diffuse") && inMaterial.empty()) material.set("diffuse", std::nullopt);
    for (const char* kind : {"PixelTexture", "MovieTexture", "MultiTexture"}) {
      if (!appearance.child(kind).empty()) nodes_.leaveOut(appearance.child(kind));
    }
    return material;
  }

  /// A texture's URLs are alternatives, and the first that is found counts.
  Texture readTexture(pugi::xml_node node, pugi::xml_node appearance) const {
    const std::vector<std::string> urls = urlsOf(node);
    if (urls.empty()) return {};
    const auto isThere = [&](const std::string& url) {
      return source_.assets.find(source_.folder(), url, source_.at()).has_value();
    };
    const auto found = std::find_if(urls.begin(), urls.end(), isThere);
    Texture texture =
        source_.assets.texture(source_.folder(), found != urls.end() ? *found : urls[0], source_.at());
    if (!flag(node, "repeatS", true)) texture.sampler.wrapU = Wrap::Clamp;
    if (!flag(node, "repeatT", true)) texture.sampler.wrapV = Wrap::Clamp;
    const pugi::xml_node transform = nodes_.child(appearance, "TextureTransform");
    const auto pair = [&](const char* field, double fallback) {
      return dvec3(dvec2(nodes_.vector(transform, field, dvec4(fallback))), fallback);
    };
    const dmat4 moved = translation(-pair("center", 0)) * scaling(pair("scale", 1)) *
                        rotation(2, glm::degrees(nodes_.number(transform, "rotation", 0))) *
                        translation(pair("center", 0) + pair("translation", 0));
    texture.uvTransform = mat3(vec3(moved[0]), vec3(moved[1]), vec3(dvec2(moved[3]), 1));
    return texture;
  }

  const ModelSource& source_;
  Nodes nodes_;
  Model model_;
  std::map<pugi::xml_node, std::vector<size_t>> shapes_;
};

}  // namespace
}  // namespace x3d

Model readX3d(const ModelSource& source) {
  return x3d::GraphReader(source).read();
}

}  // namespace headlight
