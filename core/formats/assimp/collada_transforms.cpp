#include "core/formats/assimp/collada_transforms.h"

#include <glm/gtc/matrix_transform.hpp>
#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "core/base/text/strings.h"

namespace headlight {
namespace {

size_t numberCountOf(std::string_view kind) {
  return kind == "matrix"                         ? 16
         : kind == "lookat"                       ? 9
         : kind == "rotate"                       ? 4
         : kind == "translate" || kind == "scale" ? 3
                                                  : 0;
}

/// The index of the number that a selector picks: ".X", ".ANGLE", "(2)" or "(column)(row)".
std::optional<size_t> selectedNumber(const std::string& selector) {
  constexpr std::array<std::string_view, 4> members = {".X", ".Y", ".Z", ".ANGLE"};
  const auto* member = std::find(members.begin(), members.end(), selector);
  if (member != members.end()) return member - members.begin();
  const std::vector<std::string> indices = split(replaced(selector, "(", ""), ')');
  const std::optional<long long> first = parseInteger(indices[0]);
  const std::optional<long long> second = indices.size() == 3 ? parseInteger(indices[1]) : 0;
  if (!first || !second) return std::nullopt;
  return static_cast<size_t>(*first) + 4 * static_cast<size_t>(*second);
}

/// Mixed number by number, a turning matrix would shrink on its way.
dmat4 mixedRigidly(const dmat4& from, const dmat4& to, double share) {
  const Trs a = Trs::of(from);
  const Trs b = Trs::of(to);
  const auto turnOf = [](const Trs& trs) {
    return glm::normalize(glm::dquat(trs.rotation.w, dvec3(trs.rotation)));
  };
  const glm::dquat turn = glm::slerp(turnOf(a), turnOf(b), share);
  const Trs mixed{glm::mix(a.translation, b.translation, share),
                  {turn.x, turn.y, turn.z, turn.w},
                  glm::mix(a.scale, b.scale, share)};
  // Any shear is left over, and is mixed as it is.
  return mixed.matrix() + (from - a.matrix()) * (1 - share) + (to - b.matrix()) * share;
}

}  // namespace

ColladaTransforms::ColladaTransforms(pugi::xml_node node, const XmlFile& file) {
  for (const pugi::xml_node child : node.children()) {
    const size_t count = numberCountOf(child.name());
    if (count == 0) continue;
    elements_.push_back(
        {child.name(), child.attribute("sid").value(), file.numbers(child, child.child_value())});
    elements_.back().numbers.resize(count);
  }
}

bool ColladaTransforms::animate(pugi::xml_node channel, const ColladaSamplers& samplers) {
  const std::string target = channel.attribute("target").value();
  const std::string path = target.substr(target.find('/') + 1);
  const size_t end = std::min(path.find_first_of(".("), path.size());
  if (path == "visibility") {
    visibility_ = samplers.curvesOf(channel, 1)[0];
    return true;
  }
  const auto element = std::ranges::find(elements_, path.substr(0, end), &Element::sid);
  if (element == elements_.end()) return false;
  element->isWhole = end == path.size();
  const std::optional<size_t> first = element->isWhole ? 0 : selectedNumber(path.substr(end));
  if (!first || *first >= element->numbers.size()) return false;
  const std::vector<Curve> curves =
      samplers.curvesOf(channel, element->isWhole ? element->numbers.size() : 1);
  for (size_t i = 0; i < curves.size(); ++i) element->curves[*first + i] = curves[i];
  return true;
}

void ColladaTransforms::apply(double time, ModelNode& node) const {
  dmat4 product(1);
  for (const Element& element : elements_) product *= element.at(time);
  node.transform = product;
  if (visibility_) node.isVisible = visibility_->at(time) > 0;
}

dmat4 ColladaTransforms::Element::at(double time) const {
  if (kind != "matrix" || !isWhole) return sampled(time);
  const std::vector<Curve::Key>& keys = curves.at(0).keys;
  const auto next = std::partition_point(keys.begin(), keys.end(),
                                         [&](const Curve::Key& key) { return key.point.x <= time; });
  if (next == keys.begin() || next == keys.end() || next[-1].interpolation != Curve::Interpolation::Linear)
    return sampled(time);
  const double start = next[-1].point.x;
  return mixedRigidly(sampled(start), sampled(next->point.x), (time - start) / (next->point.x - start));
}

dmat4 ColladaTransforms::Element::sampled(double time) const {
  std::vector<double> now = numbers;
  for (const auto& [index, curve] : curves) now[index] = curve.at(time);
  const dvec3 first = glm::make_vec3(now.data());
  if (kind == "matrix") return glm::transpose(glm::make_mat4(now.data()));
  if (kind == "lookat")
    return glm::inverse(glm::lookAt(first, glm::make_vec3(&now[3]), glm::make_vec3(&now[6])));
  if (kind == "rotate")
    return first == dvec3(0) ? dmat4(1) : glm::rotate(dmat4(1), glm::radians(now[3]), first);
  return kind == "scale" ? scaling(first) : translation(first);
}

}  // namespace headlight
