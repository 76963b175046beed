#include "core/scene/read/object_keys.h"

#include "core/base/limits.h"
#include "core/base/text/strings.h"
#include "core/base/text/suggestion.h"
#include "core/document/fields.h"
#include "core/formats/formats.h"
#include "core/mesh/prepare.h"
#include "core/model/shapes.h"
#include "core/scene/read/material_keys.h"

namespace headlight {
namespace {

dmat4 standingUp(Axis up) {
  dmat4 turn(1);
  if (up == Axis::X || up == Axis::MinusX) turn = rotation(2, up == Axis::X ? 90 : -90);
  if (up == Axis::Z || up == Axis::MinusZ) turn = rotation(0, up == Axis::Z ? -90 : 90);
  if (up == Axis::MinusY) turn = rotation(0, 180);
  for (int column = 0; column < 3; ++column) turn[column] = glm::round(turn[column]);
  return turn;
}

dmat4 intoUnitBox(const Bounds& bounds) {
  const double side = largest(bounds.size());
  return scaling(dvec3(side > 0 ? 1 / side : 1)) * translation(-bounds.centre());
}

class ObjectReader {
 public:
  ObjectReader(const Node* materials, Assets& assets) : assets_(assets) {
    if (materials == nullptr || materials->kind == Node::Kind::Null) return;
    if (!materials->isMap())
      throw InputError(materials->where, "expected named materials here; write 'name: {{diffuse: red}}'");
    for (size_t i = 0; i < materials->keys.size(); ++i) {
      materials_[materials->keys[i].text] = readMaterial(materials->items[i], assets);
    }
  }

  void read(const Node& node, std::optional<size_t> parent) {
    if (objects_.size() == limits::objects) {
      throw InputError(node.where, "the scene passes the limit of {} objects; join some into one model",
                       limits::objects);
    }
    const Fields fields(&node, keys::object);
    if (fields["model"] != nullptr && fields["shape"] != nullptr) {
      throw InputError(node.where, "an object has both 'model' and 'shape'; keep one");
    }
    Object object{.where = node.where, .name = fields.text("name").value_or(""), .parent = parent};
    if (parent) inherit(object, objects_[*parent]);
    readPose(object, fields);
    if (const auto shading = fields.choice<size_t>("shading"))
      object.shading = *shading == 0 ? nullptr : &shadingModels[*shading - 1];
    if (const Node* material = fields["material"]) object.material = materialFrom(*material);
    readGeometry(object, fields);
    if (object.model && object.visible) parts_ += object.model->partCount();
    checkDrawnParts(parts_, {node.where.file});
    const size_t index = objects_.size();
    objects_.push_back(std::move(object));
    if (const Node* children = fields["children"]) {
      for (const Node& child : readList(*children)) read(child, index);
    } else if (!objects_[index].model && objects_[index].name.empty()) {
      throw InputError(node.where,
                       "this object has nothing to draw; give it a 'model', a 'shape' or 'children'");
    }
  }

  std::vector<Object> take() { return std::move(objects_); }

 private:
  /// A group draws nothing itself, so its looks are meant for its children.
  static void inherit(Object& object, const Object& parent) {
    object.visible = parent.visible;
    if (parent.model) return;
    object.shading = parent.shading;
    object.material = parent.material;
  }

  static void readPose(Object& object, const Fields& fields) {
    object.visible = fields.boolean("visible").value_or(true) && object.visible;
    object.position = fields.vector("position").value_or(object.position);
    object.rotation = fields.vector("rotation").value_or(object.rotation);
    if (const Node* scale = fields["scale"]) {
      object.scale = numbersIn(*scale).empty() ? Triple(Quantity(*scale, {})) : readVector(*scale);
    }
  }

  MaterialEdit materialFrom(const Node& node) const {
    if (!node.isScalar()) return readMaterial(node, assets_);
    if (const auto named = materials_.find(node.text); named != materials_.end()) return named->second;
    std::vector<std::string> names;
    names.reserve(materials_.size());
    for (const auto& entry : materials_) names.push_back(entry.first);
    throw InputError(node.where, "there is no material {} under 'materials'; {}", quote(node.text),
                     suggestion(node.text, names));
  }

  void readGeometry(Object& object, const Fields& fields) {
    const PrepareOptions options{
        .normals = fields.choice<NormalSource>("normals").value_or(NormalSource::Auto),
        .creaseDegrees =
            fields.constant("crease", {0, 180, "from 0 to 180"}).value_or(PrepareOptions().creaseDegrees),
        .keepWinding = object.material.frontOnly.value_or(false)};
    const int detail = fields.whole("detail", 1, limits::shapeDetail).value_or(0);
    std::optional<Axis> up = fields.choice<Axis>("up");
    const bool normalize = fields.boolean("normalize").value_or(false);

    if (const Node* file = fields["model"]) {
      const fs::path path = findModel(*file);
      object.model = assets_.model(path, options);
      up = up.value_or(findFormat(path)->up);
      warnOfMissingUvs(object, path);
    } else if (const auto shape = fields.choice<size_t>("shape")) {
      object.model = assets_.shape(shapeNames()[*shape], detail, options);
    } else {
      return;
    }
    object.modelToObject = standingUp(up.value_or(Axis::Y));
    if (normalize)
      object.modelToObject =
          intoUnitBox(object.model->rest.bounds(object.modelToObject)) * object.modelToObject;
  }

  fs::path findModel(const Node& node) const {
    if (node.namedBy() == NamedBy::User) {
      assets_.files().addInput(readText(node));
      return node.text;
    }
    if (auto path = assets_.find(node.folder(), readText(node), node.where)) return *path;
    throw InputError(node.where, "model {} was not found; correct the path, which is relative to this file",
                     quote(node.text));
  }

  void warnOfMissingUvs(const Object& object, const fs::path& path) const {
    const std::vector<Material>& own = object.model->materials;
    const auto& images = object.material.images;
    const bool isTextured =
        std::any_of(images.begin(), images.end(), [](const auto& entry) { return entry.second; }) ||
        std::any_of(own.begin(), own.end(), [](const Material& m) { return m.map("diffuse"); });
    if (isTextured && !object.model->hasUvs()) {
      assets_.log().warn({path.string()},
                         "it has no texture coordinates, so textures are left out; export it with UVs");
    }
  }

  Assets& assets_;
  std::map<std::string, MaterialEdit> materials_;
  std::vector<Object> objects_;
  size_t parts_ = 0;
};

}  // namespace

std::vector<Object> readObjects(const Node& list, const Node* materials, Assets& assets) {
  ObjectReader reader(materials, assets);
  for (const Node& node : readList(list)) reader.read(node, std::nullopt);
  return reader.take();
}

}  // namespace headlight
