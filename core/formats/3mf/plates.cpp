#include "core/formats/3mf/plates.h"

#include "core/base/text/strings.h"

namespace headlight::three_mf {
namespace {

struct FilledPlate {
  std::string name;
  std::vector<pugi::xml_node> items;
};

/// The plates that have items on them, by their numbers.
using FilledPlates = std::map<size_t, FilledPlate>;

bool hasSeveralBeds(const XmlEntry& model, const Project& project) {
  const std::string_view application =
      model.root().find_child_by_attribute("metadata", "name", "Application").child_value();
  const std::vector<std::string> version = split(replaced(application, "PrusaSlicer-", ""), '.');
  return largest(project.bed.size()) > 0 && version.size() >= 2 &&
         std::pair(parseInteger(version[0]).value_or(0), parseInteger(version[1]).value_or(0)) >=
             std::pair(2LL, 9LL);
}

/// PrusaSlicer's nine beds fill a growing square, first up its right side and then along its top.
size_t bedNumberAt(const dvec2& position, const Bounds& bed) {
  const double gap = std::min(100.0, 0.3 * glm::length(bed.size()));
  const dvec2 cell = glm::floor((position - dvec2(bed.min) + gap / 2) / (dvec2(bed.size()) + gap));
  if (!(cell.x >= 0 && cell.y >= 0 && largest(cell) < 3)) return 1;
  const double side = largest(cell);
  return static_cast<size_t>(1 + side * side + (cell.y < side ? cell.y : side + cell.x));
}

FilledPlates sortOntoPlates(const std::vector<pugi::xml_node>& items, const XmlEntry& model,
                            const Project& project) {
  std::map<std::pair<std::string, size_t>, const Plate*> homes;
  for (const Plate& plate : project.plates) {
    for (const auto& instance : plate.instances) homes.emplace(instance, &plate);
  }
  const bool hasBeds = hasSeveralBeds(model, project);
  FilledPlates plates;
  std::map<std::string, size_t> copies;
  for (const pugi::xml_node item : items) {
    const std::string id(attributeOf(item, "objectid"));
    const auto home = homes.find({id, copies[id]++});
    if (attributeOf(item, "printable") == "0") continue;
    if (home != homes.end()) {
      plates.try_emplace(home->second->number, FilledPlate{home->second->name})
          .first->second.items.push_back(item);
    } else if (homes.empty()) {
      const std::vector<double> transform =
          hasBeds ? model.numbers(item, "transform") : std::vector<double>();
      plates[transform.size() == 12 ? bedNumberAt({transform[9], transform[10]}, project.bed) : 1]
          .items.push_back(item);
    }
  }
  return plates;
}

std::string listed(const FilledPlates& plates) {
  std::vector<std::string> names;
  for (const auto& [number, plate] : plates)
    names.push_back(plate.name.empty() ? std::to_string(number)
                                       : fmt::format("{} ({})", number, quote(plate.name)));
  return joined(names, ", ");
}

void loseBands(const ModelSource& source) {
  source.log().lose(
      source.at(),
      "changes of filament at a height are not drawn; paint those heights in the slicer instead");
}

}  // namespace

std::vector<pugi::xml_node> itemsOnPlate(const XmlEntry& model, const Project& project,
                                         const ModelSource& source) {
  std::vector<pugi::xml_node> items = childrenOf(childOf(model.root(), "build"), "item");
  if (source.options.plate == "all" && !project.bandedPlates.empty()) loseBands(source);
  if (items.empty() || source.options.plate == "all") return items;
  FilledPlates plates = sortOntoPlates(items, model, project);
  if (plates.empty()) plates[1].items = items;
  const auto isWanted = [&](const auto& entry) {
    return source.options.plate.empty() || source.options.plate == std::to_string(entry.first);
  };
  auto plate = std::find_if(plates.begin(), plates.end(), isWanted);
  if (plate == plates.end())
    plate = std::find_if(plates.begin(), plates.end(),
                         [&](const auto& entry) { return entry.second.name == source.options.plate; });
  if (plate == plates.end())
    throw InputError(source.at(), "there is no plate {} with objects on it; pick one of {}, or all",
                     quote(source.options.plate), listed(plates));
  if (plates.size() > 1 && source.options.plate.empty()) {
    source.log().note(source.at(),
                      "plate {} is drawn, of the {} plates {}; pick another with --plate or the key 'plate'",
                      plate->first, plates.size(), listed(plates));
  }
  if (project.bandedPlates.contains(plate->first)) loseBands(source);
  size_t printed = 0;
  for (const auto& [number, each] : plates) printed += each.items.size();
  if (printed < items.size())
    source.log().note(
        source.at(),
        "objects that are on no plate, or are not to be printed, are left out; --plate all draws them");
  return plate->second.items;
}

}  // namespace headlight::three_mf
