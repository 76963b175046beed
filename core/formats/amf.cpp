// The Additive Manufacturing File Format (ISO/ASTM 52915): objects of coloured volumes, placed by
// constellations.
#include "core/base/text/strings.h"
#include "core/formats/formats.h"
#include "core/formats/material_rules.h"
#include "core/formats/xml.h"
#include "core/mesh/corner_welder.h"
#include "core/mesh/primitive_builder.h"

namespace headlight {
namespace {

class AmfReader {
 public:
  explicit AmfReader(const ModelSource& source)
      : source_(source), file_(source.bytes, source.path.string()) {}

  Model read() {
    const pugi::xml_node root = file_.document().child("amf");
    if (root.empty())
      throw InputError(source_.at(), "there is no <amf> at the top; check that it is an AMF file");
    model_.unit = root.attribute("unit").as_string("millimeter");
    std::set<std::string_view> placed;
    for (const pugi::xml_node node : root) {
      const std::string_view kind = node.name();
      if (kind == "material") materialColors_[idOf(node, "id")] = colorOf(node);
      if (kind == "object" || kind == "constellation") items_.emplace(idOf(node, "id"), node);
      for (const pugi::xml_node instance : node.children("instance"))
        placed.insert(idOf(instance, "objectid"));
    }
    if (!root.child("texture").empty() && source_.assets.usesTextures())
      source_.log().lose(file_.at(root.child("texture")),
                         "AMF textures are left out; export it as 3MF or glTF");
    for (const pugi::xml_node object : root.children("object")) {
      if (!placed.contains(idOf(object, "id"))) place(object, std::nullopt, dmat4(1), 0);
    }
    for (const pugi::xml_node group : root.children("constellation")) {
      // PrusaSlicer gives its one constellation the id 1, which an object may have too.
      if (!placed.contains(idOf(group, "id")) || items_.at(idOf(group, "id")) != group)
        place(group, std::nullopt, dmat4(1), 0);
    }
    return std::move(model_);
  }

 private:
  static std::string_view idOf(pugi::xml_node node, const char* name) {
    return trimmed(node.attribute(name).value());
  }

  double number(pugi::xml_node parent, const char* name,
                std::optional<double> fallback = std::nullopt) const {
    const std::string_view text = trimmed(parent.child_value(name));
    std::optional<double> value = text.empty() ? fallback : parseNumber(text);
    if (!value) value = parseNumber(replaced(text, ",", "."));
    if (!value || !std::isfinite(*value))
      throw InputError(file_.at(parent), "<{}> in <{}> is {}, not a number; correct it", name, parent.name(),
                       quote(text));
    return *value;
  }

  /// Writers disagree on whether an alpha of 1 is solid or clear, so it is passed over.
  std::optional<vec3> colorOf(pugi::xml_node owner) const {
    const pugi::xml_node node = owner.child("color").empty() ? owner.child("colour") : owner.child("color");
    if (node.empty()) return std::nullopt;
    vec3 color(0);
    for (int i = 0; i < 3; ++i) {
      const char* name = std::array{"r", "g", "b"}[static_cast<size_t>(i)];
      const std::optional<double> value = parseNumber(replaced(trimmed(node.child_value(name)), ",", "."));
      if (!value) {
        source_.log().warn(source_.at(), "a colour that is a formula is left out; give it three numbers");
        return std::nullopt;
      }
      color[i] = static_cast<float>(*value);
    }
    return largest(color) >= 2 ? color / 255.0F : color;
  }

  /// Slic3r and PrusaSlicer mark the volumes that are not printed.
  static bool isHelper(pugi::xml_node volume) {
    const auto value = [&](const char* type) {
      return trimmed(volume.find_child_by_attribute("metadata", "type", type).child_value());
    };
    const std::string_view type = value("slic3r.volume_type");
    return value("slic3r.modifier") == "1" || (!type.empty() && type != "ModelPart");
  }

  uint32_t pointOf(pugi::xml_node triangle, const char* name, size_t count) const {
    const double index = number(triangle, name);
    if (!isIndexInto(index, count) || index != std::floor(index))
      throw badVertexIndex(file_.at(triangle), index, count);
    return static_cast<uint32_t>(index);
  }

  /// A triangle's colour wins over a vertex's, and that over the volume's, the object's and the material's.
  Mesh readMesh(pugi::xml_node object) {
    const pugi::xml_node node = object.child("mesh");
    std::vector<dvec3> points;
    std::vector<std::optional<vec3>> colors;
    for (const pugi::xml_node vertex : node.child("vertices").children("vertex")) {
      const pugi::xml_node at = vertex.child("coordinates").empty() ? vertex : vertex.child("coordinates");
      points.emplace_back(number(at, "x"), number(at, "y"), number(at, "z"));
      colors.push_back(colorOf(vertex));
    }
    const bool isPainted = !node.find_node([](pugi::xml_node each) {
                                  return std::string_view(each.name()).starts_with("colo") &&
                                         std::string_view(each.parent().name()) != "volume";
                                })
                                .empty();
    CornerWelder welder(points);
    PrimitiveBuilder primitives;
    for (const pugi::xml_node volume : node.children("volume")) {
      if (isHelper(volume)) continue;
      std::optional<vec3> base = colorOf(volume);
      if (!base) base = colorOf(object);
      if (!base) base = materialColors_[idOf(volume, "materialid")];
      primitives.useMaterial(colors_.materialFor(isPainted ? std::nullopt : base));
      for (const pugi::xml_node triangle : volume.children("triangle")) {
        for (const char* name : {"v1", "v2", "v3"}) {
          Corner corner{pointOf(triangle, name, points.size())};
          if (isPainted)
            corner.color = vec4(colorOf(triangle).value_or(colors[corner.point].value_or(
                                    base.value_or(Material().diffuseOf(false)))),
                                1);
          primitives.triangles().push_back(welder.vertexFor(corner));
        }
      }
    }
    Mesh mesh = welder.take();
    primitives.finish(mesh);
    return mesh;
  }

  void place(pugi::xml_node item, std::optional<size_t> parent, const dmat4& transform, int depth) {
    if (depth > limits::nesting) throw nestedTooDeep(file_.at(item), "constellations");
    const size_t node = model_.addNode(parent, transform, source_.at());
    if (!item.child("mesh").empty()) {
      if (!meshes_.contains(item)) meshes_[item] = model_.addMesh(readMesh(item));
      model_.nodes[node].meshes = {meshes_[item]};
    }
    for (const pugi::xml_node instance : item.children("instance")) {
      const auto held = items_.find(idOf(instance, "objectid"));
      if (held == items_.end())
        throw InputError(file_.at(instance), "no object has the id {}; export it again",
                         quote(idOf(instance, "objectid")));
      const auto value = [&](const char* name, double fallback = 0) {
        return number(instance, name, fallback);
      };
      const dvec3 scale{value("scalex", 1) * value("mirrorx", 1), value("scaley", 1) * value("mirrory", 1),
                        value("scalez", 1) * value("mirrorz", 1)};
      // The scales are PrusaSlicer's, whose angles are in radians.
      const double unit = instance.child("scalex").empty() ? 1 : 180 / pi;
      place(held->second, node,
            translation(dvec3{value("deltax"), value("deltay"), value("deltaz")}) *
                rotation(2, value("rz") * unit) * rotation(1, value("ry") * unit) *
                rotation(0, value("rx") * unit) * scaling(scale),
            depth + 1);
    }
  }

  const ModelSource& source_;
  XmlFile file_;
  Model model_;
  ColorTable colors_{model_.materials};
  std::map<std::string_view, std::optional<vec3>> materialColors_;
  std::map<std::string_view, pugi::xml_node> items_;
  std::map<pugi::xml_node, size_t> meshes_;
};

}  // namespace

Model readAmf(const ModelSource& source) {
  return AmfReader(source).read();
}

}  // namespace headlight
