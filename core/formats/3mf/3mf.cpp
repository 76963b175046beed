// 3MF with its production and materials extensions. Assimp 5.2 finds no mesh in what current slicers save,
// and loses most colours without a word.
#include "core/base/limits.h"
#include "core/base/text/strings.h"
#include "core/formats/3mf/meshes.h"
#include "core/formats/3mf/plates.h"

namespace headlight {
namespace three_mf {
namespace {

/// A mesh, or an assembly of other objects.
struct Assembly {
  std::string name;
  std::optional<size_t> mesh;
  std::vector<std::pair<const Assembly*, dmat4>> components;
  /// Of itself and all that it holds, each time that it does.
  size_t count = 1;
  size_t height = 0;
};

struct ModelFile {
  ModelFile(const ZipArchive& archive, std::string_view name, const ModelSource& source,
            const Project& project, Model& model)
      : entry(archive, name, source),
        meshes(entry, readPropertyGroups(entry, archive, source.assets), project, model.materials) {
    for (const pugi::xml_node node : childOf(entry.root(), "resources")) {
      if (isNamed(node, "object")) objects.emplace(attributeOf(node, "id"), node);
    }
  }

  XmlEntry entry;
  MeshReader meshes;
  std::map<std::string_view, pugi::xml_node> objects;
  /// By id and filament.
  std::map<std::pair<std::string_view, size_t>, Assembly> assemblies;
};

void checkExtensions(const XmlEntry& entry) {
  for (const std::string& prefix : split(attributeOf(entry.root(), "requiredextensions"), ' ')) {
    const std::string_view name = entry.root().attribute(("xmlns:" + prefix).c_str()).value();
    if (name.empty() || name.ends_with("/production/2015/06") || name.ends_with("/material/2015/02"))
      continue;
    throw InputError(entry.at(entry.root()),
                     "it requires the extension {}, which is not supported; export it without",
                     quote(replaced(name, "http://schemas.microsoft.com/3dmanufacturing/", "")));
  }
}

dmat4 transformOf(const XmlEntry& entry, pugi::xml_node node) {
  const std::vector<double> values = entry.numbers(node, "transform");
  if (!values.empty() && values.size() != 12)
    throw InputError(entry.at(node), "a transform has {} numbers; write 12", values.size());
  dmat4 transform(1);
  for (size_t i = 0; i < values.size(); ++i)
    transform[static_cast<int>(i / 3)][static_cast<int>(i % 3)] = values[i];
  return transform;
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
      addComponent(build, root, item, 0, 0);
    if (build.components.empty())
      throw InputError(source_.at(),
                       "its <build> has no item; export it again with the objects on the plate");
    place(build, dmat4(1), std::nullopt);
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

  void addComponent(Assembly& whole, ModelFile& file, pugi::xml_node node, size_t filament, size_t depth) {
    const auto refuseNesting = [&] {
      throw InputError(file.entry.at(node),
                       "objects hold themselves, or nest past the limit of {}; export it again",
                       limits::nesting);
    };
    if (depth > limits::nesting) refuseNesting();
    const std::string_view path = attributeOf(node, "path");
    ModelFile& home = path.empty() ? file : open(path);
    const std::string_view id = attributeOf(node, "objectid");
    if (!home.objects.contains(id))
      throw InputError(file.entry.at(node), "no object has the id {}; export it again", quote(id));
    const Assembly& part = assemblyOf(home, id, filament, depth);
    whole.components.emplace_back(&part, transformOf(file.entry, node));
    whole.height = std::max(whole.height, part.height + 1);
    whole.count += part.count;
    if (whole.height > limits::nesting) refuseNesting();
    if (whole.count > limits::instances)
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
    const auto found =
        std::find_if(parts.begin(), parts.end(), [&](const Volume& part) { return part.id == id; });
    return found != parts.end() ? *found : Volume();
  }

  const Assembly& assemblyOf(ModelFile& file, std::string_view id, size_t inherited, size_t depth) {
    const ObjectSettings& settings = settingsOf(file, id);
    const size_t filament = settings.filament != 0 ? settings.filament : inherited;
    if (const auto known = file.assemblies.find({id, filament}); known != file.assemblies.end())
      return known->second;
    const auto filamentOf = [&](const Volume& part) { return part.filament != 0 ? part.filament : filament; };
    const pugi::xml_node object = file.objects.at(id);
    Assembly assembly{.name = std::string(attributeOf(object, "name"))};
    size_t index = 0;
    for (const pugi::xml_node node : childOf(object, "components")) {
      if (!isNamed(node, "component")) continue;
      const Volume part = partOf(settings, index++, attributeOf(node, "objectid"));
      if (part.isPrinted) addComponent(assembly, file, node, filamentOf(part), depth + 1);
    }
    // An object of type "other" is never printed.
    if (!childOf(object, "mesh").empty() && attributeOf(object, "type") != "other")
      assembly.mesh =
          model_.addMesh(file.meshes.read(object, filamentOf(partOf(settings, 0, id)), settings.ranges));
    return file.assemblies[{id, filament}] = std::move(assembly);
  }

  void place(const Assembly& assembly, const dmat4& transform, std::optional<size_t> parent) {
    const size_t index = model_.addNode(parent, transform, source_.at());
    ModelNode& node = model_.nodes[index];
    node.name = assembly.name;
    if (assembly.mesh) node.meshes = {*assembly.mesh};
    for (const auto& [part, toAssembly] : assembly.components) place(*part, toAssembly, index);
  }

  const ModelSource& source_;
  ZipArchive archive_;
  Project project_;
  ModelFile* root_ = nullptr;
  Model model_;
  std::map<std::string, ModelFile> files_;
};

}  // namespace
}  // namespace three_mf

Model read3mf(const ModelSource& source) {
  return three_mf::BuildReader(source).read();
}

}  // namespace headlight
