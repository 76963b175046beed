// .msh.xml, in its "buffers" form and its older "submeshes" form.
#include "core/base/text/strings.h"
#include "core/formats/formats.h"
#include "core/formats/xml.h"

namespace headlight {
namespace {

pugi::xml_node childNamed(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node child) { return equalIgnoringCase(child.name(), name); });
}

std::string_view textOf(pugi::xml_node node) {
  return trimmed(node.text().get());
}

class MshXmlReader {
 public:
  explicit MshXmlReader(const ModelSource& source)
      : source_(source), file_(source.bytes, source.path.string()) {}

  Model read() {
    root_ = childNamed(file_.document(), "mesh");
    if (root_.empty())
      throw InputError(source_.at(), "there is no <mesh> at the top; check that it is a .msh.xml model");
    for (const char* list : {"buffers", "submeshes"}) {
      for (const pugi::xml_node buffer : childNamed(root_, list)) {
        if (buffer.type() == pugi::node_element) readBuffer(buffer);
      }
    }
    return std::move(model_);
  }

 private:
  Location at(pugi::xml_node node) const { return file_.at(node); }

  /// The element's numbers, which must come in whole groups.
  std::vector<double> numbers(pugi::xml_node node, size_t group) const {
    std::vector<double> values = file_.numbers(node, textOf(node));
    if (values.size() % group != 0) {
      throw InputError(at(node),
                       "<{}> has {} numbers, which is no multiple of {}; decimals take a point, not a comma",
                       node.name(), values.size(), group);
    }
    return values;
  }

  template <typename Vector>
  std::vector<Vector> vectors(pugi::xml_node node, std::optional<size_t> count = std::nullopt) const {
    constexpr size_t length = Vector::length();
    const std::vector<double> values = numbers(node, length);
    std::vector<Vector> result(values.size() / length);
    for (size_t i = 0; i < values.size(); ++i) {
      result[i / length][static_cast<int>(i % length)] = static_cast<typename Vector::value_type>(values[i]);
    }
    if (count && !result.empty() && result.size() != *count) {
      throw InputError(at(node), "<{}> is for {} vertices, but <coords> has {}; make them agree", node.name(),
                       result.size(), *count);
    }
    return result;
  }

  void readBuffer(pugi::xml_node buffer) {
    const pugi::xml_node coords = childNamed(buffer, "coords");
    const pugi::xml_node indices = childNamed(buffer, "indices");
    if (coords.empty() || indices.empty())
      throw InputError(at(buffer), "<{}> needs <coords> and <indices>; add them", buffer.name());
    Mesh mesh;
    mesh.setPositions(vectors<dvec3>(coords));
    const size_t count = mesh.positions.size();
    mesh.normals = vectors<vec3>(childNamed(buffer, "normals"), count);
    mesh.uvs = vectors<vec2>(childNamed(buffer, "texcoords"), count);
    Primitive& primitive =
        mesh.primitives.emplace_back(Primitive{.material = static_cast<uint32_t>(model_.materials.size())});
    for (const double index : numbers(indices, 3)) {
      if (!isIndexInto(index, count) || index != std::floor(index))
        throw badVertexIndex(at(indices), index, count);
      primitive.indices.push_back(static_cast<uint32_t>(index));
    }
    model_.materials.push_back(readMaterial(materialOf(buffer), buffer));
    model_.nodes.emplace_back().meshes = {model_.addMesh(std::move(mesh))};
  }

  /// The older form names an entry of <materials>.
  pugi::xml_node materialOf(pugi::xml_node buffer) const {
    const pugi::xml_node own = childNamed(buffer, "material");
    if (textOf(own).empty()) return own;
    for (const pugi::xml_node entry : childNamed(root_, "materials")) {
      if (textOf(childNamed(entry, "name")) == textOf(own)) return entry;
    }
    source_.log().warn(at(own), "material {} is not defined, so white is used; add it to <materials>",
                       quote(textOf(own)));
    return {};
  }

  Material readMaterial(pugi::xml_node node, pugi::xml_node buffer) const {
    const auto child = [&](const char* name) {
      return childNamed(childNamed(node, name).empty() ? buffer : node, name);
    };
    const auto texture = [&](const char* name) -> Texture {
      if (textOf(child(name)).empty()) return {};
      return source_.assets.texture(source_.folder(), textOf(child(name)), at(child(name)));
    };
    Material material;
    material.set("diffuse", vec3(1));
    material.set("specular", vec3(1));
    material.set("shininess", 0);
    const pugi::xml_node colorNode = child(child("color").empty() ? "diffuse" : "color");
    const std::vector<double> color = numbers(colorNode, 1);
    if (!color.empty() && color.size() != 3 && color.size() != 4) {
      throw InputError(at(colorNode), "<{}> has {} numbers; write r, g, b and opacity", colorNode.name(),
                       color.size());
    }
    if (!color.empty()) material.set("diffuse", vec3(color[0], color[1], color[2]));
    if (color.size() == 4) material.set("opacity", std::clamp(color[3], 0.0, 1.0));
    for (const double value : numbers(child("shininess"), 1)) material.set("shininess", value);
    material.frontOnly = equalIgnoringCase(textOf(child("culling")), "true");
    material.setMap("diffuse", texture("texture"));
    material.setMap("normal", texture("normal_texture"));
    for (const char* cubeMap : {"cube_texture", "reflect_texture", "refract_texture"}) {
      if (!child(cubeMap).empty())
        source_.log().warn(at(child(cubeMap)), "the cube map in <{}> is left out; use a plain <texture>",
                           cubeMap);
    }
    return material;
  }

  const ModelSource& source_;
  XmlFile file_;
  pugi::xml_node root_;
  Model model_;
};

}  // namespace

Model readMshXml(const ModelSource& source) {
  return MshXmlReader(source).read();
}

}  // namespace headlight
