#include "core/formats/assimp/collada_repair.h"

#include <fmt/ranges.h>

#include <map>
#include <sstream>
#include <utility>

#include "core/base/text/strings.h"
#include "core/formats/assimp/collada_bindings.h"
#include "core/formats/xml.h"
#include "core/mesh/polygons/holes.h"

namespace headlight {
namespace {

size_t wordCount(std::string_view text) {
  size_t count = 0;
  for (size_t i = 0; i < text.size(); ++i)
    count += !isSpace(text[i]) && (i == 0 || isSpace(text[i - 1])) ? 1U : 0U;
  return count;
}

/// The number of indices that each corner of a primitive has.
size_t indicesPerCorner(pugi::xml_node primitive) {
  size_t count = 1;
  for (const pugi::xml_node input : primitive.children("input"))
    count = std::max<size_t>(count, input.attribute("offset").as_uint() + size_t{1});
  return count;
}

/// The element among `parent`'s children that an attribute such as source="#id" names.
pugi::xml_node referredTo(pugi::xml_node parent, pugi::xml_node referrer) {
  const std::string_view url = trimmed(referrer.attribute("source").value());
  return parent.find_child_by_attribute("id", std::string(url.substr(url.starts_with('#') ? 1 : 0)).c_str());
}

class ColladaRepair {
 public:
  ColladaRepair(std::string_view bytes, const Location& where, Log& log)
      : file_(bytes, where.file), log_(log) {}

  std::string run() {
    const pugi::xml_node root = file_.document().document_element();
    simplifyBindings(root);
    for (const pugi::xpath_node& source : root.select_nodes("*/*/*/source[float_array]"))
      countSource(source.node());
    for (const pugi::xpath_node& primitive :
         root.select_nodes("library_geometries/geometry/mesh/*[p or ph]")) {
      joinAllHoles(primitive.node());
      countPrimitive(primitive.node());
    }
    std::ostringstream text;
    file_.document().print(text, "", pugi::format_raw);
    return std::move(text).str();
  }

 private:
  void setCount(pugi::xml_node node, size_t count) {
    pugi::xml_attribute stated = node.attribute("count");
    if (!stated.empty() && stated.as_ullong() == count) return;
    if (!std::exchange(hasNotedCounts_, true))
      log_.note(file_.at(node), "<{}> counts {}, but the {} that are there were read", node.name(),
                stated.as_ullong(), count);
    (stated.empty() ? node.append_attribute("count") : stated).set_value(count);
  }

  void countSource(pugi::xml_node source) {
    const pugi::xml_node array = source.child("float_array");
    const pugi::xml_node accessor = source.child("technique_common").child("accessor");
    const size_t count = wordCount(array.child_value());
    const size_t stride = std::max(accessor.attribute("stride").as_uint(1), 1U);
    const size_t offset = accessor.attribute("offset").as_uint();
    if (count < offset || (count - offset) % stride != 0) return;
    setCount(array, count);
    if (!accessor.empty()) setCount(accessor, (count - offset) / stride);
  }

  void countPrimitive(pugi::xml_node primitive) {
    const std::string_view kind = primitive.name();
    const size_t lists = primitive.select_nodes("p").size();
    if (kind == "polylist") return setCount(primitive, wordCount(primitive.child_value("vcount")));
    if (kind != "triangles" && kind != "lines") return setCount(primitive, lists);
    const size_t perPrimitive = indicesPerCorner(primitive) * (kind == "lines" ? 2 : 3);
    const size_t indices = wordCount(primitive.child_value("p"));
    if (lists == 1 && indices % perPrimitive == 0) setCount(primitive, indices / perPrimitive);
  }

  /// Assimp refuses <ph>, an outline with holes. Each becomes a plain <p>.
  void joinAllHoles(pugi::xml_node primitive) {
    if (primitive.child("ph").empty()) return;
    const pugi::xml_node mesh = primitive.parent();
    const pugi::xml_node input = primitive.find_child_by_attribute("input", "semantic", "VERTEX");
    const pugi::xml_node source =
        referredTo(mesh, mesh.child("vertices").find_child_by_attribute("input", "semantic", "POSITION"));
    const auto [entry, isNew] = positions_.try_emplace(source);
    if (isNew) entry->second = file_.numbers(source, source.child_value("float_array"));
    const std::vector<double>& values = entry->second;
    const size_t stride =
        std::max(source.child("technique_common").child("accessor").attribute("stride").as_uint(3), 3U);
    for (pugi::xml_node holed = primitive.child("ph"); !holed.empty(); holed = holed.next_sibling("ph"))
      joinHolesOf(holed, indicesPerCorner(primitive), [&](const double* indices) {
        const double index = indices[input.attribute("offset").as_uint()];
        if (!(index >= 0 && (index + 1) * static_cast<double>(stride) <= static_cast<double>(values.size())))
          throw InputError(file_.at(holed), "vertex index {} is out of range; export it again", index);
        const double* xyz = &values[static_cast<size_t>(index) * stride];
        return dvec3(xyz[0], xyz[1], xyz[2]);
      });
  }

  void joinHolesOf(pugi::xml_node holed, size_t perCorner,
                   const std::function<dvec3(const double*)>& positionOf) const {
    std::vector<double> indices;
    std::vector<std::vector<dvec3>> loops;
    for (const pugi::xml_node loop : holed) {
      const std::vector<double> own = file_.numbers(loop, loop.child_value());
      loops.emplace_back();
      for (size_t at = 0; at + perCorner <= own.size(); at += perCorner) {
        loops.back().push_back(positionOf(&own[at]));
        indices.insert(indices.end(), &own[at], &own[at] + perCorner);
      }
    }
    if (loops.empty()) loops.emplace_back();
    std::string text;
    for (const size_t corner : joinHoles(loops))
      text += fmt::format("{}{:.0f}", text.empty() ? "" : " ",
                          fmt::join(std::span(indices).subspan(corner * perCorner, perCorner), " "));
    holed.remove_children();
    holed.set_name("p");
    holed.text().set(text.c_str());
  }

  XmlFile file_;
  Log& log_;
  std::map<pugi::xml_node, std::vector<double>> positions_;
  bool hasNotedCounts_ = false;
};

}  // namespace

std::string repairCollada(std::string_view bytes, const Location& where, Log& log) {
  return ColladaRepair(bytes, where, log).run();
}

}  // namespace headlight
