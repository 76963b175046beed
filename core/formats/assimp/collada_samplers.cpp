#include "core/formats/assimp/collada_samplers.h"

#include <sstream>

#include "core/base/text/strings.h"

namespace headlight {
namespace {

/// A Bézier tangent is a control point. A Hermite one is three times the way to it. Old files leave out its
/// time, which is then a third of the span.
dvec2 handleOf(std::span<const double> tangent, const dvec2& key, double span, bool isHermite) {
  const double value = tangent.back();
  const double side = span < 0 ? -1 : 1;
  dvec2 handle(span / 3, isHermite ? side * value / 3 : value - key.y);
  if (tangent.size() == 2) handle.x = isHermite ? side * tangent[0] / 3 : tangent[0] - key.x;
  handle.x = side * std::clamp(side * handle.x, 0.0, std::abs(span));
  return handle;
}

}  // namespace

ColladaSamplers::ColladaSamplers(const XmlFile& file) : file_(file) {
  file.document().find_node([&](pugi::xml_node node) {
    if (const pugi::xml_attribute id = node.attribute("id")) {
      // Some exporters give a node's id to its geometry or its animation too.
      const auto [entry, isNew] = byId_.emplace(id.value(), node);
      if (!isNew && std::string_view(node.name()) == "node") entry->second = node;
    }
    return false;
  });
}

pugi::xml_node ColladaSamplers::byUrl(std::string_view url) const {
  const auto found = byId_.find(url.substr(url.starts_with('#') ? 1 : 0));
  return found != byId_.end() ? found->second : pugi::xml_node();
}

pugi::xml_node ColladaSamplers::samplerOf(pugi::xml_node channel) const {
  const pugi::xml_node sampler = byUrl(channel.attribute("source").value());
  if (!sampler)
    throw InputError(file_.at(channel), "this channel's sampler is not in the file; export it again");
  return sampler;
}

pugi::xml_node ColladaSamplers::arrayOf(pugi::xml_node sampler, const char* semantic) const {
  const pugi::xml_node input = sampler.find_child_by_attribute("input", "semantic", semantic);
  return byUrl(input.attribute("source").value()).find_child([](pugi::xml_node node) {
    return std::string_view(node.name()).ends_with("_array");
  });
}

std::vector<double> ColladaSamplers::numbersOf(pugi::xml_node sampler, const char* semantic) const {
  const pugi::xml_node array = arrayOf(sampler, semantic);
  std::vector<double> numbers = file_.numbers(array, array.child_value());
  if (!std::all_of(numbers.begin(), numbers.end(), [](double each) { return std::isfinite(each); }))
    throw InputError(file_.at(array), "a key is infinite or not a number; export it again");
  return numbers;
}

std::vector<double> ColladaSamplers::timesOf(pugi::xml_node channel) const {
  return numbersOf(samplerOf(channel), "INPUT");
}

std::vector<Curve> ColladaSamplers::curvesOf(pugi::xml_node channel, size_t width) const {
  const pugi::xml_node sampler = samplerOf(channel);
  const std::vector<double> times = timesOf(channel);
  const std::vector<double> values = numbersOf(sampler, "OUTPUT");
  if (!std::is_sorted(times.begin(), times.end()))
    throw InputError(file_.at(arrayOf(sampler, "INPUT")), "these keys are out of order; export it again");
  if (times.empty() || values.size() != times.size() * width) {
    throw InputError(file_.at(sampler),
                     "this sampler's counts disagree: it has {} of {} each, and {}; export it again",
                     counted(times.size(), "key"), counted(width, "number"), counted(values.size(), "value"));
  }
  const std::vector<double> ins = numbersOf(sampler, "IN_TANGENT");
  const std::vector<double> outs = numbersOf(sampler, "OUT_TANGENT");
  const size_t tangentWidth = ins.size() / values.size();
  const bool hasTangents = ins.size() == outs.size() && (tangentWidth == 1 || tangentWidth == 2);
  std::istringstream kinds(arrayOf(sampler, "INTERPOLATION").child_value());
  std::string kind = "LINEAR";
  std::vector<Curve> curves(width, Curve{std::vector<Curve::Key>(times.size())});
  for (size_t i = 0; i < values.size(); ++i)
    curves[i % width].keys[i / width].point = {times[i / width], values[i]};
  for (size_t i = 0; i + width < values.size(); ++i) {
    if (std::string next; i % width == 0 && kinds >> next) kind = next;
    Curve::Key& from = curves[i % width].keys[i / width];
    Curve::Key& to = curves[i % width].keys[i / width + 1];
    if (kind == "STEP") from.interpolation = Curve::Interpolation::Step;
    if (!hasTangents || (kind != "BEZIER" && kind != "HERMITE")) continue;
    const double span = to.point.x - from.point.x;
    from.interpolation = Curve::Interpolation::Bezier;
    from.out = handleOf(std::span(outs).subspan(i * tangentWidth, tangentWidth), from.point, span,
                        kind == "HERMITE");
    to.in = handleOf(std::span(ins).subspan((i + width) * tangentWidth, tangentWidth), to.point, -span,
                     kind == "HERMITE");
  }
  return curves;
}

}  // namespace headlight
