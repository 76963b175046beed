#include "core/formats/3mf/project.h"

#include <nlohmann/json.hpp>

#include "core/base/text/strings.h"
#include "core/image/color.h"

namespace headlight::three_mf {
namespace {

std::string_view metadata(pugi::xml_node owner, const char* key) {
  return attributeOf(owner.find_child_by_attribute("metadata", "key", key), "value");
}

size_t countIn(std::string_view text) {
  return static_cast<size_t>(std::max(parseInteger(text).value_or(0), 0LL));
}

std::optional<vec3> filamentColor(std::string_view text) {
  return parseColor(trimmed(replaced(text, "\"", "")).substr(0, 7));
}

Volume readVolume(pugi::xml_node node) {
  Volume volume{.id = std::string(attributeOf(node, "id")), .filament = countIn(metadata(node, "extruder"))};
  volume.firstTriangle = countIn(attributeOf(node, "firstid"));
  if (!attributeOf(node, "lastid").empty()) volume.lastTriangle = countIn(attributeOf(node, "lastid"));
  for (const std::string_view type : {attributeOf(node, "subtype"), metadata(node, "volume_type")}) {
    volume.isPrinted = volume.isPrinted && (type.empty() || isOneOf(type, "normal_part ModelPart"));
    volume.isNegative = volume.isNegative || isOneOf(type, "negative_part NegativeVolume");
    volume.isModifier = volume.isModifier || isOneOf(type, "modifier_part ParameterModifier");
  }
  volume.isPrinted = volume.isPrinted && metadata(node, "modifier") != "1";
  return volume;
}

void readObjectsAndPlates(const XmlEntry& entry, Project& project) {
  for (const pugi::xml_node object : entry.root().children("object")) {
    ObjectSettings& settings = project.objects[std::string(attributeOf(object, "id"))];
    settings.name = metadata(object, "name");
    settings.filament = countIn(metadata(object, "extruder"));
    for (const pugi::xml_node node : object) {
      if (!isOneOf(nameOf(node), "part volume")) continue;
      const Volume volume = readVolume(node);
      (attributeOf(node, "lastid").empty() ? settings.parts : settings.ranges).push_back(volume);
      if (volume.isModifier && volume.filament != 0 &&
          volume.filament != std::max<size_t>(settings.filament, 1))
        settings.isRecolored = true;
    }
    std::ranges::stable_sort(settings.ranges, {}, &Volume::firstTriangle);
  }
  for (const pugi::xml_node node : entry.root().children("plate")) {
    Plate& plate = project.plates.emplace_back();
    plate.number =
        metadata(node, "plater_id").empty() ? project.plates.size() : countIn(metadata(node, "plater_id"));
    plate.name = metadata(node, "plater_name");
    for (const pugi::xml_node instance : node.children("model_instance"))
      plate.instances.emplace(metadata(instance, "object_id"), countIn(metadata(instance, "instance_id")));
  }
}

/// Of the commands between layers, type 0 changes the colour and type 2 the tool.
void findBandedPlates(const XmlEntry& entry, Project& project) {
  const auto changesColor = [](pugi::xml_node code) { return isOneOf(attributeOf(code, "type"), "0 2"); };
  for (const pugi::xml_node bed : entry.root().parent()) {
    if (!bed.find_child(changesColor).empty())
      project.bandedPlates.insert(countIn(attributeOf(bed, "bed_idx")) + 1);
  }
  for (const pugi::xml_node plate : entry.root().children("plate")) {
    if (!plate.find_child(changesColor).empty())
      project.bandedPlates.insert(countIn(attributeOf(plate.child("plate_info"), "id")));
  }
}

/// A range whose extruder is 0 keeps its object's filament.
void warnOfHeightRanges(const XmlEntry& entry) {
  if (const pugi::xml_node option =
          entry.root().select_node("object/range/option[@opt_key = 'extruder'][. > 0]").node())
    entry.log().lose(
        entry.at(option),
        "the filament of a height range is not drawn; paint those heights in the slicer instead");
}

void readBambuSettings(const std::string& text, const ModelSource& source, Project& project) {
  const auto isShallow = [](int depth, auto /*event*/, auto& /*value*/) { return depth <= 2; };
  const nlohmann::json settings = nlohmann::json::parse(text, isShallow, false);
  if (!settings.is_object())
    throw InputError(source.at(),
                     "'Metadata/project_settings.config' is not valid JSON; save the project again");
  const auto colors = settings.find("filament_colour");
  if (colors == settings.end()) return;
  for (const nlohmann::json& color : *colors)
    project.filaments.push_back(filamentColor(color.is_string() ? color.get<std::string>() : ""));
}

/// Each line is "; key = value". An extruder's colour wins over its filament's.
void readPrusaSettings(const std::string& text, Project& project) {
  const auto valuesOf = [&](const std::string& key, char separator) {
    const size_t at = text.find("; " + key + " = ");
    const size_t start = at + key.size() + 5;
    return at == std::string::npos
               ? std::vector<std::string>()
               : split(trimmed(text.substr(start, text.find('\n', start) - start)), separator);
  };
  for (const char* key : {"filament_colour", "extruder_colour"}) {
    const std::vector<std::string> colors = valuesOf(key, ';');
    project.filaments.resize(std::max(project.filaments.size(), colors.size()));
    for (size_t i = 0; i < colors.size(); ++i) {
      if (const std::optional<vec3> color = filamentColor(colors[i])) project.filaments[i] = color;
    }
  }
  for (const std::string& corner : valuesOf("bed_shape", ',')) {
    const std::vector<std::string> xy = split(corner, 'x');
    if (xy.size() == 2)
      project.bed.add(dvec3(parseNumber(xy[0]).value_or(0), parseNumber(xy[1]).value_or(0), 0));
  }
}

}  // namespace

Project readProject(const ZipArchive& archive, const ModelSource& source) {
  Project project;
  try {
    for (const char* name : {"Metadata/model_settings.config", "Metadata/Slic3r_PE_model.config"}) {
      if (project.objects.empty() && readEntry(archive, name))
        readObjectsAndPlates(XmlEntry(archive, name, source), project);
    }
    for (const char* name :
         {"Metadata/layer_config_ranges.xml", "Metadata/Prusa_Slicer_layer_config_ranges.xml"}) {
      if (readEntry(archive, name)) warnOfHeightRanges(XmlEntry(archive, name, source));
    }
    if (const auto json = readEntry(archive, "Metadata/project_settings.config")) {
      readBambuSettings(*json, source, project);
    } else if (const auto lines = readEntry(archive, "Metadata/Slic3r_PE.config")) {
      readPrusaSettings(*lines, project);
    }
    for (const char* name :
         {"Metadata/custom_gcode_per_layer.xml", "Metadata/Prusa_Slicer_custom_gcode_per_print_z.xml"}) {
      if (readEntry(archive, name)) findBandedPlates(XmlEntry(archive, name, source), project);
    }
  } catch (const InputError& error) {
    source.log().lose({}, "the slicer's settings are left out: {}", error.what());
  }
  return project;
}

}  // namespace headlight::three_mf
