// 3MF with its production, materials and boolean extensions. Assimp 5.2 finds no mesh in what current slicers
// save, and loses most colours without a word.
#include <deque>
#include <glm/gtc/type_ptr.hpp>

#include "core/base/limits.h"
#include "core/base/text/strings.h"
#include "core/formats/3mf/cuts.h"
#include "core/formats/3mf/display.h"
#include "core/formats/3mf/extensions.h"
#include "core/formats/3mf/meshes.h"
#include "core/formats/3mf/plates.h"

namespace headlight {
namespace three_mf {
namespace {

/// A mesh, or an assembly of other objects.
struct Assembly {
  std::string name;
  std::vector<std::shared_ptr<const Shape>> shapes;
  std::vector<std::pair<const Assembly*, dmat4>> components;
  /// The number of its nodes: itself and all that it holds, with each use counted.
  size_t count = 1;
  size_t height = 0;
};

/// What an object takes from the place where it is used.
struct ObjectUse {
  size_t filament = 0;
  /// The object cuts others, and so counts even if it is never printed.
  bool isOperand = false;
  size_t depth = 0;
};

struct ModelFile {
  ModelFile(const ZipArchive& archive, std::string_view name, const ModelSource& source,
            const Project& project, Model& model)
      : entry(archive, name, source),
        properties(entry, archive, source.assets),
        meshes(properties, project, model.materials) {
    for (const pugi::xml_node node : childrenOf(childOf(entry.root(), "resources"), "object"))
      objects.emplace(attributeOf(node, "id"), node);
  }

  XmlEntry entry;
  Properties properties;
  MeshReader meshes;
  std::map<std::string_view, pugi::xml_node> objects;
  /// The key is the id, the filament, and whether it is an operand.
  std::map<std::tuple<std::string_view, size_t, bool>, Assembly> assemblies;
};

dmat4 transformOf(const XmlEntry& entry, pugi::xml_node node) {
  const std::vector<double> values = entry.numbers(node, "transform");
  if (!values.empty() && values.size() != 12)
    throw InputError(entry.at(node), "a transform has {} numbers; write 12", values.size());
  return values.empty() ? dmat4(1) : dmat4(glm::make_mat4x3(values.data()));
}

/// Drops the materials that nothing shows, and gives each mesh its own copy of a translucent one.
void settleMaterials(Model& model) {
  std::vector<Material> used;
  std::map<std::pair<uint32_t, double>, uint32_t> indices;
  for (const ModelMesh& each : model.meshes) {
    std::optional<double> thickness;
    for (Primitive& primitive : each.mesh->primitives) {
      const Material& material = model.materials[primitive.material];
      const bool isClear = material.has("transmission");
      if (isClear && !thickness) thickness = std::fmax(thicknessOf(*each.mesh), 0);
      const double own = isClear ? thickness.value_or(0) : 0;
      const auto [entry, isNew] =
          indices.try_emplace({primitive.material, own}, static_cast<uint32_t>(used.size()));
      if (isNew) used.push_back(material);
      if (isNew && isClear) used.back().set("thickness", own);
      primitive.material = entry->second;
    }
  }
  model.materials = std::move(used);
}

class BuildReader {
 public:
  explicit BuildReader(const ModelSource& source)
      : source_(source), archive_(source.bytes, source.at()), project_(readProject(archive_, source)) {}

  Model read() {
    ModelFile& root = *(root_ = &open(rootName()));
    model_.unit = root.entry.root().attribute("unit").as_string("millimeter");
    Assembly build;
    for (const pugi::xml_node item : itemsOnPlate(root.entry, project_, source_))
      addComponent(build, root, item, {});
    if (build.components.empty())
      throw InputError(source_.at(),
                       "its <build> has no item; export it again with the objects on the plate");
    place(build, dmat4(1), std::nullopt);
    files_.clear();  // The XML takes more memory than the meshes will.
    for (Mesh& mesh : meshesOf(placed_, source_)) model_.addMesh(std::move(mesh));
    settleMaterials(model_);
    return std::move(model_);
  }

 private:
  std::string rootName() const {
    if (readEntry(archive_, "_rels/.rels")) {
      const XmlEntry relationships(archive_, "_rels/.rels", source_);
      for (const pugi::xml_node each : relationships.root()) {
        if (attributeOf(each, "Type").ends_with("/3dmodel")) return std::string(attributeOf(each, "Target"));
      }
    }
    return "/3D/3dmodel.model";
  }

  ModelFile& open(std::string_view name) {
    const auto [file, isNew] = files_.try_emplace(lowered(name), archive_, name, source_, project_, model_);
    if (isNew) checkExtensions(file->second.entry);
    return file->second;
  }

  void addComponent(Assembly& whole, ModelFile& file, pugi::xml_node node, const ObjectUse& use) {
    if (use.depth > limits::nesting) throw nestedTooDeep(file.entry.at(node), "objects");
    const std::string_view path = attributeOf(node, "path");
    ModelFile& home = path.empty() ? file : open(path);
    const std::string_view id = attributeOf(node, "objectid");
    if (!home.objects.contains(id))
      throw InputError(file.entry.at(node), "no object has the id {}; export it again", quote(id));
    const Assembly& part = assemblyOf(home, id, use);
    whole.components.emplace_back(&part, transformOf(file.entry, node));
    whole.height = std::max(whole.height, part.height + 1);
    whole.count += part.count;
    if (whole.height > limits::nesting) throw nestedTooDeep(file.entry.at(node), "objects");
    checkCount(whole.count);
  }

  void checkCount(size_t count) const {
    if (count > limits::instances)
      throw InputError(source_.at(), "its instances pass the limit of {}; split it", limits::instances);
  }

  const ObjectSettings& settingsOf(const ModelFile& file, std::string_view id) const {
    static const ObjectSettings none;
    const auto found = project_.objects.find(id);
    return &file == root_ && found != project_.objects.end() ? found->second : none;
  }

  /// Parts that share a mesh share their id too, so their order tells them apart.
  static Volume partOf(const ObjectSettings& settings, size_t index, std::string_view id) {
    const std::vector<Volume>& parts = settings.parts;
    if (index < parts.size() && parts[index].id == id) return parts[index];
    const auto found = std::ranges::find(parts, id, &Volume::id);
    return found != parts.end() ? *found : Volume();
  }

  const Assembly& assemblyOf(ModelFile& file, std::string_view id, const ObjectUse& use) {
    const ObjectSettings& settings = settingsOf(file, id);
    const size_t filament = settings.filament != 0 ? settings.filament : use.filament;
    if (const auto known = file.assemblies.find({id, filament, use.isOperand});
        known != file.assemblies.end())
      return known->second;
    const auto filamentOf = [&](const Volume& part) { return part.filament != 0 ? part.filament : filament; };
    const pugi::xml_node object = file.objects.at(id);
    Assembly assembly{.name = std::string(attributeOf(object, "name"))};
    Assembly negatives;
    size_t index = 0;
    for (const pugi::xml_node node : childrenOf(childOf(object, "components"), "component")) {
      const Volume part = partOf(settings, index++, attributeOf(node, "objectid"));
      if (part.isPrinted)
        addComponent(assembly, file, node, {filamentOf(part), use.isOperand, use.depth + 1});
      if (part.isNegative) addComponent(negatives, file, node, {0, true, use.depth + 1});
    }
    const std::string name = !settings.name.empty()   ? settings.name
                             : !assembly.name.empty() ? assembly.name
                                                      : std::string(id);
    if (settings.isRecolored)
      source_.log().lose(
          source_.at(),
          "the filament of a modifier of the object {} is not drawn; paint it on, or make it a part",
          quote(name));
    // An object of type "other" is never printed.
    if (use.isOperand || attributeOf(object, "type") != "other") {
      tellOfUndrawn(file.entry, object);
      for (Solid& solid : file.meshes.read(object, filamentOf(partOf(settings, 0, id)), settings.ranges)) {
        Assembly& home = solid.isNegative ? negatives : assembly;
        home.shapes.push_back(
            std::make_shared<const Shape>(Shape{std::make_shared<const Solid>(std::move(solid))}));
      }
      if (const pugi::xml_node shape = childOf(object, "booleanshape"))
        addBooleanShape(assembly, file, shape, {filament, true, use.depth + 1}, name);
    }
    cut(assembly, operandsIn(negatives, dmat4(1), Operation::Negative), name);
    return file.assemblies[{id, filament, use.isOperand}] = std::move(assembly);
  }

  /// A union looks like an assembly, and a later cut is the same as one through each of its components.
  void addBooleanShape(Assembly& whole, ModelFile& file, pugi::xml_node node, const ObjectUse& use,
                       const std::string& name) {
    const std::string_view written = attributeOf(node, "operation");
    const bool isUnion = written.empty() || written == "union";
    if (!isUnion && !isOneOf(written, "difference intersection"))
      throw InputError(file.entry.at(node), "{} is no operation; write union, difference or intersection",
                       quote(written));
    addComponent(whole, file, node, use);
    Assembly others;
    for (const pugi::xml_node each : childrenOf(node, "boolean"))
      addComponent(isUnion ? whole : others, file, each, use);
    cut(whole,
        operandsIn(others, dmat4(1),
                   written == "difference" ? Operation::Difference : Operation::Intersection),
        name);
  }

  std::vector<Operand> operandsIn(const Assembly& assembly, const dmat4& transform, Operation operation) {
    std::vector<Operand> operands;
    checkCount(cutCount_ += assembly.shapes.size() + assembly.components.size());
    for (const std::shared_ptr<const Shape>& shape : assembly.shapes) {
      if (!shape->cuts.empty())
        throw InputError(source_.at(), "the object {} cuts another, but is no plain mesh; export it again",
                         quote(shape->name));
      operands.push_back({shape->solid, transform, operation});
    }
    for (const auto& [part, toAssembly] : assembly.components) {
      for (Operand& operand : operandsIn(*part, transform * toAssembly, operation))
        operands.push_back(std::move(operand));
    }
    return operands;
  }

  /// Cuts copies of the components, since other objects may use them too.
  void cut(Assembly& whole, const std::vector<Operand>& operands, const std::string& name) {
    if (operands.empty()) return;
    for (std::shared_ptr<const Shape>& shape : whole.shapes) {
      checkCount(cutCount_ += operands.size() + shape->cuts.size());
      Shape changed{shape->solid, shape->cuts, name};
      std::copy_if(operands.begin(), operands.end(), std::back_inserter(changed.cuts),
                   [&](const Operand& operand) { return operand.mayChange(*shape->solid); });
      if (changed.cuts.size() > shape->cuts.size()) shape = std::make_shared<const Shape>(std::move(changed));
    }
    for (auto& [part, toWhole] : whole.components) {
      checkCount(cutCount_ += operands.size());
      std::vector<Operand> moved = operands;
      for (Operand& operand : moved) operand.transform = glm::inverse(toWhole) * operand.transform;
      Assembly& copy = cutCopies_.emplace_back(*part);
      cut(copy, moved, name);
      part = &copy;
    }
  }

  void place(const Assembly& assembly, const dmat4& transform, std::optional<size_t> parent) {
    const size_t index = model_.addNode(parent, transform, source_.at());
    ModelNode& node = model_.nodes[index];
    node.name = assembly.name;
    for (const std::shared_ptr<const Shape>& shape : assembly.shapes) {
      const auto [entry, isNew] = meshIndices_.try_emplace(shape.get(), placed_.size());
      if (isNew) placed_.push_back(*shape);
      node.meshes.push_back(entry->second);
    }
    for (const auto& [part, toAssembly] : assembly.components) place(*part, toAssembly, index);
  }

  const ModelSource& source_;
  ZipArchive archive_;
  Project project_;
  ModelFile* root_ = nullptr;
  Model model_;
  std::map<std::string, ModelFile> files_;
  std::deque<Assembly> cutCopies_;
  /// How many times an operand has been tried, which a limit bounds.
  size_t cutCount_ = 0;
  /// The shapes are in the order of the model's meshes.
  std::vector<Shape> placed_;
  std::map<const Shape*, size_t> meshIndices_;
};

}  // namespace
}  // namespace three_mf

Model read3mf(const ModelSource& source) {
  return three_mf::BuildReader(source).read();
}

}  // namespace headlight
