#include "core/model/deformation.h"

#include <glm/gtc/quaternion.hpp>

#include "core/image/color.h"
#include "core/model/node.h"

namespace headlight {
namespace {

template <typename Vector>
void addOffsets(std::vector<Vector>& values, const std::vector<Vector>& offsets, double weight) {
  using Precise = glm::vec<Vector::length(), double>;
  for (size_t i = 0; i < std::min(values.size(), offsets.size()); ++i)
    values[i] += Vector(Precise(offsets[i]) * weight);
}

/// What a skin's joints do to a vertex.
enum class Skinning : uint8_t { Plain, Mirrored, Collapsed };

dmat4 blendJoints(size_t vertex, std::span<const JointWeights> sets, std::span<const dmat4> joints) {
  dmat4 blend(0);
  for (const JointWeights& set : sets) {
    for (int slot = 0; slot < 4; ++slot) {
      const double weight = set.weights[vertex][slot];
      if (weight != 0) blend += joints[set.joints[vertex][slot]] * weight;
    }
  }
  const double totalWeight = blend[3][3];
  return totalWeight == 1 ? blend : totalWeight > 0 ? blend / totalWeight : dmat4(1);
}

/// A joint as a rigid motion, and the stretch that comes before it (Kavan et al. 2008).
struct DualQuaternion {
  glm::dquat real{0, 0, 0, 0};
  glm::dquat dual{0, 0, 0, 0};
  dmat3 stretch{0};

  static DualQuaternion of(const dmat4& joint) {
    const dvec4 unit = glm::normalize(Trs::of(joint).rotation);
    const glm::dquat turn(unit.w, dvec3(unit));
    return {turn, glm::dquat(0, dvec3(joint[3])) * turn * 0.5,
            glm::transpose(glm::mat3_cast(turn)) * dmat3(joint)};
  }
};

/// Unlike a linear blend, this keeps the volume of a limb that bends or twists.
dmat4 blendJoints(size_t vertex, std::span<const JointWeights> sets, std::span<const DualQuaternion> joints) {
  DualQuaternion blend;
  double totalWeight = 0;
  for (const JointWeights& set : sets) {
    for (int slot = 0; slot < 4; ++slot) {
      const double weight = set.weights[vertex][slot];
      const DualQuaternion& joint = joints[set.joints[vertex][slot]];
      // A quaternion and its negative are the same turn, and only the nearer one blends the short way.
      const double signedWeight = glm::dot(joint.real, blend.real) < 0 ? -weight : weight;
      blend = {blend.real + joint.real * signedWeight, blend.dual + joint.dual * signedWeight,
               blend.stretch + joint.stretch * weight};
      totalWeight += weight;
    }
  }
  const glm::dquat shift = blend.dual * glm::inverse(blend.real) * 2.0;
  return translation(dvec3(shift.x, shift.y, shift.z)) *
         dmat4(glm::mat3_cast(glm::normalize(blend.real)) * blend.stretch / totalWeight);
}

void followSkin(Primitive& primitive, const std::vector<Skinning>& skinning) {
  primitive.keepFaces([&](std::span<uint32_t> corners) {
    const auto count = [&](Skinning kind) {
      return std::ranges::count(corners, kind, [&](uint32_t vertex) { return skinning[vertex]; });
    };
    if (corners.size() == 3 && count(Skinning::Mirrored) >= 2) std::swap(corners[1], corners[2]);
    return count(Skinning::Collapsed) < std::ssize(corners);
  });
}

}  // namespace

std::vector<JointWeights> packInfluences(std::vector<Influence> influences, size_t vertexCount,
                                         uint16_t fallback) {
  constexpr size_t mostPerVertex = 32;
  std::erase_if(influences,
                [](const Influence& each) { return !(each.weight > 0) || std::isinf(each.weight); });
  std::stable_sort(influences.begin(), influences.end(),
                   [](const Influence& a, const Influence& b) { return a.weight > b.weight; });
  std::vector<JointWeights> sets = {
      {std::vector(vertexCount, glm::u16vec4(fallback)), std::vector(vertexCount, vec4(1, 0, 0, 0))}};
  std::vector<size_t> counts(vertexCount);
  for (const auto& [vertex, joint, weight] : influences) {
    const size_t slot = counts[vertex]++;
    if (slot >= mostPerVertex) continue;
    if (slot / 4 == sets.size())
      sets.push_back({std::vector(vertexCount, glm::u16vec4(0)), std::vector(vertexCount, vec4(0))});
    sets[slot / 4].joints[vertex][static_cast<int>(slot % 4)] = joint;
    sets[slot / 4].weights[vertex][static_cast<int>(slot % 4)] = weight;
  }
  return sets;
}

void applyMorphTarget(Mesh& mesh, const Mesh& target, double weight) {
  addOffsets(mesh.positions, target.positions, weight);
  addOffsets(mesh.normals, target.normals, weight);
  addOffsets(mesh.tangents, target.tangents, weight);
  addOffsets(mesh.uvs, target.uvs, weight);
  addOffsets(mesh.secondUvs, target.secondUvs, weight);
  for (size_t i = 0; i < std::min(mesh.colors.size(), target.colors.size()); ++i) {
    const vec4 sum =
        vec4(srgbToLinear(mesh.colors[i]), mesh.colors[i].a) + target.colors[i] * static_cast<float>(weight);
    mesh.colors[i] = vec4(linearToSrgb(sum), sum.a);
  }
}

void applySkin(Mesh& mesh, std::span<const JointWeights> sets, std::span<const dmat4> joints,
               std::span<const float> dualQuaternionShares) {
  std::vector<DualQuaternion> dualJoints(dualQuaternionShares.empty() ? 0 : joints.size());
  for (size_t i = 0; i < dualJoints.size(); ++i) dualJoints[i] = DualQuaternion::of(joints[i]);
  std::vector<dvec3> posed(mesh.positions.size());
  std::vector<Skinning> skinning(posed.size());
  for (size_t i = 0; i < posed.size(); ++i) {
    dmat4 blend = blendJoints(i, sets, joints);
    if (!dualJoints.empty() && dualQuaternionShares[i] > 0)
      blend += (blendJoints(i, sets, dualJoints) - blend) * static_cast<double>(dualQuaternionShares[i]);
    posed[i] = transformPoint(blend, mesh.origin + dvec3(mesh.positions[i]));
    const bool isMirrored = glm::determinant(dmat3(blend)) < 0;
    if (isMirrored) skinning[i] = Skinning::Mirrored;
    if (dmat3(blend) == dmat3(0)) skinning[i] = Skinning::Collapsed;
    if (!mesh.normals.empty()) mesh.normals[i] = normalMatrix(dmat3(blend)) * dvec3(mesh.normals[i]);
    if (!mesh.tangents.empty())
      mesh.tangents[i] =
          vec4(dmat3(blend) * dvec3(mesh.tangents[i]), isMirrored ? -mesh.tangents[i].w : mesh.tangents[i].w);
  }
  mesh.setPositions(posed);
  if (std::ranges::all_of(skinning, [](Skinning each) { return each == Skinning::Plain; })) return;
  for (Primitive& primitive : mesh.primitives) followSkin(primitive, skinning);
}

}  // namespace headlight
