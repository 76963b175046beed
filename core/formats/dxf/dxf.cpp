// AutoCAD's DXF as text: the faces and meshes of model space, and of the blocks that are inserted there.
#include "core/base/text/strings.h"
#include "core/base/text/text.h"
#include "core/formats/dxf/faces.h"
#include "core/formats/material_rules.h"
#include "core/image/color.h"

namespace headlight {
namespace dxf {
namespace {

/// What an entity in a block takes from the INSERT, if it is on layer 0 or is coloured by block.
struct Style {
  std::string layer = "0";
  std::optional<vec3> color;
};

struct Block {
  std::span<const Entity> entities;
  dvec3 base{0};
};

std::optional<vec3> ownColor(const Entity& entity) {
  const long long rgb = entity.integer(420, -1);
  if (entity.text(420).empty()) return indexedColor(std::abs(entity.integer(62, 7)));
  return colorOfHex(static_cast<uint32_t>(rgb));
}

/// This is the "arbitrary axis algorithm" of the DXF reference.
dmat4 objectToWorld(const Entity& entity) {
  const dvec3 extrusion = entity.point(210, {0, 0, 1});
  if (!(glm::length(extrusion) > 0)) return dmat4(1);
  const dvec3 z = glm::normalize(extrusion);
  const dvec3 x =
      glm::normalize(glm::cross(largest(glm::abs(dvec2(z))) < 1.0 / 64 ? dvec3(0, 1, 0) : dvec3(0, 0, 1), z));
  return dmat4(dmat3(x, glm::cross(z, x), z));
}

class DrawingReader {
 public:
  DrawingReader(const ModelSource& source, std::string_view text)
      : source_(source), entities_(readEntities(text, source)) {}

  Model read() {
    Block modelSpace;
    for (auto entity = entities_.cbegin(); entity != entities_.cend(); ++entity) {
      const auto untilEnd = [&] {
        const auto isEnd = [](const Entity& each) {
          return isOneOf(each.type, "endsec endblk block section");
        };
        return std::span(entity + 1, std::find_if(entity + 1, entities_.cend(), isEnd));
      };
      const std::string name = lowered(entity->text(2));
      if (entity->type == "layer") layers_[name] = &*entity;
      if (entity->type == "block") blocks_[name] = {untilEnd(), entity->point(10)};
      if (entity->type == "section" && name == "entities") modelSpace.entities = untilEnd();
    }
    place(modelSpace, {}, model_.addNode(std::nullopt, dmat4(1), source_.at()), 0);
    tellWhatIsLeftOut();
    return std::move(model_);
  }

 private:
  /// A block's own faces, and the INSERTs in it that are seen.
  struct Content {
    size_t mesh;
    std::vector<std::pair<const Entity*, Style>> inserts;
  };

  /// Gives nothing if the entity is hidden.
  std::optional<Style> styleOf(const Entity& entity, const Style& inserted) const {
    constexpr int byBlock = 0;
    constexpr int byLayer = 256;
    Style style{lowered(entity.text(8))};
    if (style.layer.empty() || style.layer == "0") style.layer = inserted.layer;
    const auto known = layers_.find(style.layer);
    const Entity* layer = known != layers_.end() ? known->second : nullptr;
    // A layer that is off hides what is on it. A frozen one also hides all that is in the blocks on it.
    const bool isOff = layer != nullptr && layer->integer(62, 7) < 0 && entity.type != "insert";
    const bool isFrozen = layer != nullptr && (layer->integer(70, 0) & 1) != 0;
    const bool isOnPaper = entity.integer(67, 0) == 1;
    if (isOff || isFrozen || isOnPaper || entity.integer(60, 0) == 1) return std::nullopt;
    const long long index = entity.text(420).empty() ? entity.integer(62, byLayer) : 1;
    if (index == byLayer && layer != nullptr) style.color = ownColor(*layer);
    if (index != byLayer) style.color = index == byBlock ? inserted.color : ownColor(entity);
    return style;
  }

  Content readContent(const Block& block, const Style& inserted) {
    constexpr int meshFlags = 16 | 64;
    Content content{};
    FaceReader faces;
    for (auto entity = block.entities.begin(); entity != block.entities.end(); ++entity) {
      const std::string& type = entity->type;
      const std::optional<Style> style =
          isOneOf(type, "vertex seqend attrib attdef viewport") ? std::nullopt : styleOf(*entity, inserted);
      if (!style) continue;
      const uint32_t material = colors_.materialFor(style->color);
      faces.useMaterial(material);
      if (type == "3dface") {
        faces.add3dFace(*entity);
      } else if (type == "mesh") {
        faces.addMesh(*entity);
      } else if (type == "insert") {
        content.inserts.emplace_back(&*entity, *style);
      } else if (type == "polyline" && (entity->integer(70, 0) & meshFlags) != 0) {
        const auto end = std::find_if(entity + 1, block.entities.end(),
                                      [](const Entity& each) { return each.type != "vertex"; });
        faces.addPolyline(*entity, {entity + 1, end}, [&](const Entity& face) {
          const bool hasOwn = !face.text(420).empty() || face.integer(62, 0) % 256 != 0;
          return hasOwn ? colors_.materialFor(ownColor(face)) : material;
        });
      } else {
        const bool isAcis = isOneOf(type, "3dsolid body region") || type.ends_with("surface");
        (isAcis ? solids_ : others_).insert(type);
      }
    }
    content.mesh = model_.addMesh(faces.finish());
    return content;
  }

  void place(const Block& block, const Style& style, size_t node, int depth) {
    const std::tuple key(&block, style.layer, colors_.materialFor(style.color));
    if (!contents_.contains(key)) contents_.emplace(key, readContent(block, style));
    const Content& content = contents_.at(key);
    model_.nodes[node].meshes = {content.mesh};
    for (const auto& [insert, insertStyle] : content.inserts)
      placeInsert(*insert, insertStyle, node, depth + 1);
  }

  void placeInsert(const Entity& insert, const Style& style, size_t parent, int depth) {
    if (depth > limits::nesting) throw nestedTooDeep(source_.at(insert.line), "blocks");
    const auto block = blocks_.find(lowered(insert.text(2)));
    if (block == blocks_.end() || block->second.entities.empty()) {
      return source_.log().lose(
          source_.at(insert.line),
          "block {} is not in the file, so it is left out; bind external references before export",
          quote(insert.text(2)));
    }
    const dmat4 outer =
        objectToWorld(insert) * translation(insert.point(10)) * rotation(2, insert.number(50, 0));
    const dmat4 inner = scaling(dvec3{insert.number(41, 1), insert.number(42, 1), insert.number(43, 1)}) *
                        translation(-block->second.base);
    const dvec3 spacing{insert.number(44, 0), insert.number(45, 0), 0};
    for (long long row = 0; row < std::max(insert.integer(71, 1), 1LL); ++row) {
      for (long long column = 0; column < std::max(insert.integer(70, 1), 1LL); ++column)
        place(block->second, style,
              model_.addNode(parent, outer * translation(spacing * dvec3(column, row, 0)) * inner,
                             source_.at()),
              depth);
    }
  }

  void tellWhatIsLeftOut() const {
    const auto listed = [](const std::set<std::string>& types) {
      return quotedList({types.begin(), types.end()}, 6);
    };
    const bool hasFaces = model_.count(Topology::Triangles) > 0;
    if (!solids_.empty()) {
      const std::string message =
          fmt::format("ACIS solids ({}) are not read; export them as meshes or as STEP", listed(solids_));
      if (!hasFaces) throw InputError(source_.at(), "{}", message);
      source_.log().lose(source_.at(), "{}", message);
    }
    if (others_.empty()) return;
    if (!hasFaces)
      throw InputError(source_.at(), "it is a drawing of {} with no 3DFACE or mesh; export the model's faces",
                       listed(others_));
    source_.log().note(source_.at(), "only faces and meshes are drawn, not {}", listed(others_));
  }

  const ModelSource& source_;
  std::vector<Entity> entities_;
  std::map<std::string, const Entity*> layers_;
  std::map<std::string, Block> blocks_;
  std::map<std::tuple<const Block*, std::string, uint32_t>, Content> contents_;
  std::set<std::string> solids_;
  std::set<std::string> others_;
  Model model_;
  ColorTable colors_{model_.materials};
};

}  // namespace
}  // namespace dxf

bool dxfMayHoldFaces(std::string_view bytes) {
  const auto has = [&](std::string_view word) { return bytes.find(word) != std::string_view::npos; };
  // Old files do not tell a polyface from a polyline by name, only by its vertices' flag 192.
  return has("3DFACE") || has("AcDbSubDMesh") || has("AcDbPolyFaceMesh") || has("AcDbPolygonMesh") ||
         (has("POLYLINE") &&
          (has("192\n") || has("192\r") || has(" 64\n") || has(" 64\r") || has("\n64\n") || has("\n64\r")));
}

Model readDxf(const ModelSource& source) {
  if (source.bytes.starts_with("AutoCAD Binary DXF"))
    throw InputError(source.at(), "binary DXF is not read; save it as ASCII DXF");
  const Text text(source.bytes, source.at());
  return dxf::DrawingReader(source, text.view()).read();
}

}  // namespace headlight
