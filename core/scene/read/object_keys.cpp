#include "core/scene/read/object_keys.h"

#include "core/base/limits.h"
#include "core/base/text/strings.h"
#include "core/base/text/suggestion.h"
#include "core/document/keyframes.h"
#include "core/formats/formats.h"
#include "core/mesh/prepare.h"
#include "core/model/shapes.h"
#include "core/scene/advice/idle_conditions.h"
#include "core/scene/read/material_keys.h"
#include "core/scene/read/settings_keys.h"
#include "core/scene/read/shader_file.h"

namespace headlight {
namespace {

/// An object, with the keys that are used up in loading its model.
struct ObjectEntry : Object, ReadOptions, PrepareOptions {
  std::optional<std::string_view> shape;
  /// A detail of 0 stands for the shape's default.
  int detail = 0;
  std::optional<Axis> up;
  /// The node of the document that describes the object.
  const Node* node = nullptr;
};

Triple readScale(const Node& node) {
  if (hasKeyframes(node)) return Keyframes(node).triple(readScale);
  return numbersIn(node).empty() ? Triple(Quantity(node, {})) : readVector(node);
}

ValueReader<std::string_view> shapeChoice() {
  std::vector<std::pair<std::string_view, std::string_view>> choices;
  for (const std::string_view name : shapeNames()) choices.emplace_back(name, name);
  return values::choice(choices);
}

const Format* readFormat(const Node& node) {
  const std::string name = lowered(readText(node));
  std::vector<std::string> names;
  for (const Format& format : modelFormats()) {
    if (name == format.ending || name == format.ending.substr(1)) return &format;
    names.emplace_back(format.ending.substr(1));
  }
  throw InputError(node.where, "{} is not a format; {}", quote(name), suggestion(name, names));
}

std::string readPlate(const Node& node) {
  return readText(node);
}

std::optional<Choice> readNameOrIndex(const Node& node) {
  if (node.kind == Node::Kind::Null) return std::nullopt;
  return Choice{readText(node), node.where};
}

std::optional<Choice> readClip(const Node& node) {
  return node.text == "none" ? std::nullopt : readNameOrIndex(node);
}

const KeyTable<ObjectEntry>& objectTable() {
  using namespace values;
  using enum Axis;
  using enum NormalSource;
  static const KeyTable<ObjectEntry> table(
      "an object",
      {
          {"name", &Object::name, text(),
           "A name for lights and `--set` to refer to. An object with only a name is a place to attach a "
           "light."},
          {"model", plain(ValueType::Text, "a file"), "The model to draw.", {.rival = "shape"}},
          {"format",
           &ReadOptions::format,
           custom(readFormat, "an ending such as `obj`", ValueType::Text),
           "Reads the model as this format, whatever its name and content say.",
           {.flag = {.name = "--format",
                     .value = "ENDING",
                     .help = "The input's format, if its content does not tell"},
            .byDefault = "by content, then by name"}},
          {"plate",
           &ReadOptions::plate,
           custom(readPlate, "a number from 1, a name, or `all`"),
           "The plate of a slicer's project that is drawn.",
           {.flag = {.name = "--plate",
                     .value = "N",
                     .help = "The plate of a slicer's project: a number, a name or all"},
            .byDefault = "the first"}},
          {"animation",
           &ReadOptions::animation,
           custom(readClip, "a name, an index from 0, or `none`", ValueType::Text),
           "The clip in the model's file that is played. It loops.",
           {.flag = {.name = "--animation",
                     .value = "CLIP",
                     .help = "Play this clip of the model: a name, an index from 0, or none"},
            .byDefault = "`none`; the first if `animate` is given a model"}},
          {"variant",
           &ReadOptions::variant,
           custom(readNameOrIndex, "a name, or an index from 0", ValueType::Text),
           "The set of materials in a glTF file that is drawn.",
           {.flag = {.name = "--variant",
                     .value = "NAME",
                     .help = "Draw this variant of the model's materials: a name, or an index from 0"},
            .byDefault = "the file's own materials"}},
          {"gltf_scene",
           &ReadOptions::gltfScene,
           custom(readNameOrIndex, "a name, or an index from 0", ValueType::Text),
           "The scene of a glTF file that is drawn.",
           {.flag = {.name = "--gltf-scene",
                     .value = "NAME",
                     .help = "Draw this scene of a glTF file: a name, or an index from 0"},
            .byDefault = "the file's default scene"}},
          {"splats",
           &ReadOptions::drawsSplatsAsPoints,
           choice<bool>({{"gaussians", false}, {"points", true}}),
           "How [Gaussian splats](splats.md) are drawn. `points` is a dot at each one's centre.",
           {.flag = {.name = "--splats", .help = "Draw Gaussian splats as they are, or as dots (gaussians)"},
            .idleWhen = idle::NoSplats}},
          {"shape",
           &ObjectEntry::shape,
           shapeChoice(),
           "A built-in shape. `sphere`, `torus` and `knot` have radius 1. The others are 1 wide and high, "
           "and `plane` faces +Y.",
           {.rival = "model"}},
          {"detail",
           &ObjectEntry::detail,
           whole(1, limits::shapeDetail),
           "The number of segments round a curved shape, or along a flat one.",
           {.byDefault = "96; 64 for `knot`; 1 if flat"}},
          {"children", nested(ValueType::List, objectKeys),
           "Objects that move with this one. If it has no model or shape itself, its children inherit its "
           "material and shading, unless they have their own."},
          {"position", &Object::position, vector(), "Moves the object, after the scale and the rotation."},
          {"rotation", &Object::rotation, vector(), "Turns the object about X, then Y, then Z, in degrees."},
          {"scale",
           &Object::scale,
           custom(readScale, "one number or three"),
           "Scales the object, before the rotation.",
           {.byDefault = "1"}},
          {"visible", &Object::visible, boolean(), "False hides the object and its children."},
          {"shading",
           &Object::shading,
           shadingModelChoice(),
           "This object's own lighting model.",
           {.byDefault = "the scene's", .rival = "shader"}},
          {"shader",
           plain(ValueType::Text, "a file, or `none`"),
           "This object's own GLSL file. It wins over `shading`.",
           {.byDefault = "the scene's, unless it has `shading`"}},
          {"material", nested(ValueType::SectionOrName, materialKeys),
           "A material, or a name from `materials`. Its keys override the model's own."},
          {"up",
           &ObjectEntry::up,
           choice<Axis>({{"x", X}, {"y", Y}, {"z", Z}, {"-x", MinusX}, {"-y", MinusY}, {"-z", MinusZ}}),
           "The file's up axis, which is turned to +Y.",
           {.flag = {.name = "--up", .help = "The model's up axis"},
            .byDefault = "as the file or [its format](formats.md) says"}},
          {"normals", &PrepareOptions::normals,
           choice<NormalSource>({{"auto", Auto}, {"smooth", Smooth}, {"faceted", Faceted}}),
           "`auto` uses the file's normals, and computes missing ones by `crease`. `smooth` and `faceted` "
           "replace the file's normals."},
          {"crease",
           &PrepareOptions::creaseDegrees,
           constant({0, 180, "from 0 to 180"}),
           "Where normals are computed, an edge is smooth if its faces differ by at most this angle.",
           {.byDefault = "40; 0 for glTF"}},
          {"normalize",
           &Object::normalizes,
           boolean(),
           "Centres the model and scales its longest side to 1.",
           {.flag = {.name = "--normalize", .setting = "true"}}},
          {"frame_outliers",
           &Object::framesOutliers,
           boolean(),
           "Keeps far outliers, or the floaters among splats, in the automatic camera's frame.",
           {.flag = {.name = "--frame-outliers", .setting = "true"}}},
      });
  return table;
}

class ObjectReader {
 public:
  ObjectReader(const Node* materials, const Scene& scene, const SceneRequest& request, Assets& assets)
      : assets_(assets),
        request_(request),
        isPlain_(scene.settings.hasPlainMaterials),
        keepsFileAxes_(scene.keepsFileAxes) {
    if (materials == nullptr || materials->kind == Node::Kind::Null) return;
    if (!materials->isMap())
      throw InputError(materials->where, "expected named materials here; write 'name: {{diffuse: red}}'");
    for (size_t i = 0; i < materials->keys.size(); ++i) {
      materials_[materials->keys[i].text] = editFrom(materials->items[i]);
    }
  }

  void read(const Node& node, std::optional<size_t> parent) {
    if (objects_.size() == limits::objects) {
      throw InputError(node.where, "the scene passes the limit of {} objects; join some into one model",
                       limits::objects);
    }
    ObjectEntry object;
    object.where = node.where;
    object.parent = parent;
    const Fields fields = objectTable().read(&node, object);
    if (fields["model"] != nullptr && fields["shape"] != nullptr) {
      throw InputError(node.where, "an object has both 'model' and 'shape'; keep one");
    }
    if (object.animation && fields["model"] == nullptr)
      throw InputError(object.animation->where,
                       "only a 'model' has animations; move this key to one, or give 'position' keyframes");
    if (object.variant && fields["model"] == nullptr)
      throw InputError(object.variant->where, "only a 'model' has variants; move this key to one");
    if (object.gltfScene && fields["model"] == nullptr)
      throw InputError(object.gltfScene->where, "only a 'model' has glTF scenes; move this key to one");
    if (const Node* shader = fields["shader"]) object.shader = shaderFrom(*shader);
    if (parent) inherit(object, objects_[*parent]);
    if (const Node* material = fields["material"]) object.material = materialFrom(*material);
    object.node = &node;
    object.playsFirstClip =
        request_.playsFirstClip && objects_.empty() && fields["animation"] == nullptr && !isScene(request_);
    if (object.visible && object.shape) addTriangles(shapeTriangles(*object.shape, object.detail), node);
    const size_t index = objects_.size();
    objects_.push_back(std::move(object));
    if (const Node* children = fields["children"]) {
      for (const Node& child : readList(*children)) read(child, index);
    } else if (!hasGeometry(objects_[index]) && objects_[index].name.empty()) {
      throw InputError(node.where,
                       "this object has nothing to draw; give it a 'model', a 'shape' or 'children'");
    }
  }

  /// Loads the geometry only once all objects are read, so that a scene past a limit is refused first.
  std::vector<Object> take() {
    std::vector<Object> loaded;
    size_t primitives = 0;
    for (ObjectEntry& object : objects_) {
      readGeometry(object, Fields(object.node, objectTable()));
      if (object.isDrawn()) primitives += object.model->primitiveCount();
      checkDrawnPrimitives(primitives, {object.where.file});
      if (object.isDrawn() && !object.shape)
        addTriangles(object.model->count(Topology::Triangles), *object.node);
      loaded.push_back(std::move(static_cast<Object&>(object)));
    }
    return loaded;
  }

 private:
  static bool hasGeometry(const ObjectEntry& object) {
    return object.shape || object.node->find("model") != nullptr;
  }

  void addTriangles(size_t count, const Node& object) {
    triangles_ += count;
    if (triangles_ <= limits::triangles) return;
    throw InputError(
        object.where,
        "with this object, the scene passes the limit of {} triangles; lower 'detail', or draw fewer objects",
        limits::triangles);
  }

  /// A group draws nothing itself, so its looks are meant for its children.
  static void inherit(Object& object, const ObjectEntry& parent) {
    object.visible = object.visible && parent.visible;
    if (hasGeometry(parent)) return;
    if (!object.shading && !object.shader) object.shader = parent.shader;
    if (!object.shading) object.shading = parent.shading;
    object.material = parent.material;
  }

  std::shared_ptr<const UserShader> shaderFrom(const Node& node) {
    std::shared_ptr<const UserShader>& shader = shaders_[{node.folder(), node.text, node.namedBy()}];
    if (!shader) shader = readShader(node, assets_.files(), assets_.log());
    return shader;
  }

  MaterialEdit editFrom(const Node& node) const {
    MaterialEdit whole = readMaterial(node, assets_);
    if (!isPlain_) return whole;
    Node flags = node;
    for (const std::string& key : node.keyNames()) {
      if (!node.find(key)->fromFlag && key != "sides") flags.erase(key);
    }
    return readMaterial(flags, assets_);
  }

  MaterialEdit materialFrom(const Node& node) const {
    if (!node.isScalar()) return editFrom(node);
    if (const auto named = materials_.find(node.text); named != materials_.end()) return named->second;
    std::vector<std::string> names;
    names.reserve(materials_.size());
    for (const auto& entry : materials_) names.push_back(entry.first);
    throw InputError(node.where, "there is no material {} under 'materials'; {}", quote(node.text),
                     suggestion(node.text, names));
  }

  void readGeometry(ObjectEntry& object, const Fields& fields) {
    object.keepWinding = object.material.frontOnly.value_or(false);
    const PrepareOptions& options = object;
    std::optional<Axis> up = object.up;
    if (const Node* file = fields["model"]) {
      const fs::path path = findModel(*file);
      object.project = projectOf(*file);
      object.model = assets_.model(path, object, options);
      const bool isUpright = request_.hasUprightSplats && object.model->up == Axis::MinusY &&
                             (object.model->hasSplats() || object.drawsSplatsAsPoints);
      if (!up && !keepsFileAxes_ && !isUpright) up = object.model->up;
      if (object.model->hasSplats()) {
        noteOnSplats(fields);
      } else {
        warnOfMissingUvs(object, path);
      }
    } else if (object.shape) {
      object.model = assets_.shape(std::string(*object.shape), object.detail, options);
    } else {
      return;
    }
    object.upAxis = up.value_or(Axis::Y);
    object.modelToObject = standingUp(object.upAxis);
    if (keepsFileAxes_) object.modelToObject *= glm::inverse(object.model->fromFileAxes);
  }

  /// A scene that is in no file has no folder to open to its models.
  std::optional<fs::path> projectOf(const Node& model) const {
    if (model.fromFlag) return request_.project;
    return request_.text || model.where.file == standardInput ? std::nullopt : std::optional(model.folder());
  }

  fs::path findModel(const Node& node) const {
    if (node.namedBy() == NamedBy::User) {
      assets_.files().addInput(splitAtArchive(readText(node)).first);
      return node.text;
    }
    if (auto path = assets_.findModel(node.folder(), readText(node), node.where)) return *path;
    throw InputError(node.where, "model {} was not found; correct the path, which is relative to this file",
                     quote(node.text));
  }

  void noteOnSplats(const Fields& fields) const {
    if (const Node* material = fields["material"])
      assets_.log().note(material->where, "a material has no effect on splats, which bring their colours");
  }

  void warnOfMissingUvs(const Object& object, const fs::path& path) const {
    const std::vector<Material>& own = object.model->materials;
    const auto& images = object.material.images;
    const bool isTextured =
        std::any_of(images.begin(), images.end(), [](const auto& entry) { return entry.second.image; }) ||
        std::any_of(own.begin(), own.end(), [](const Material& m) { return m.map("diffuse"); });
    if (isTextured && !object.model->hasUvs()) {
      assets_.log().warn({path.string()},
                         "it has no texture coordinates, so textures are left out; export it with UVs");
    }
  }

  Assets& assets_;
  const SceneRequest& request_;
  /// With plain materials, only the material keys that flags gave count, and `sides`.
  bool isPlain_;
  bool keepsFileAxes_;
  std::map<std::string, MaterialEdit> materials_;
  std::map<std::tuple<fs::path, std::string, NamedBy>, std::shared_ptr<const UserShader>> shaders_;
  std::vector<ObjectEntry> objects_;
  size_t triangles_ = 0;
};

}  // namespace

const Section& objectKeys() {
  return objectTable();
}

std::vector<Object> readObjects(const Node& list, const Node* materials, const Scene& scene,
                                const SceneRequest& request, Assets& assets) {
  ObjectReader reader(materials, scene, request, assets);
  for (const Node& node : readList(list)) reader.read(node, std::nullopt);
  return reader.take();
}

}  // namespace headlight
