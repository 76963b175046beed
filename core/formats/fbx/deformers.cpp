#include "core/formats/fbx/deformers.h"

#include <glm/gtc/quaternion.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "core/base/parallel.h"

namespace headlight::fbx {
namespace {

/// Calls `visit` with each vertex that a deformer's "Indexes" name, and the place in that array.
template <typename Visit>
void forEachNamedVertex(const Element& deformer, size_t most, const PointMesh& mesh,
                        const ModelSource& source, const Visit& visit) {
  const std::vector<double> points = deformer["Indexes"].array(source);
  for (size_t i = 0; i < std::min(points.size(), most); ++i) {
    if (!isIndexInto(points[i], mesh.verticesOfPoint.size())) continue;
    for (const uint32_t vertex : mesh.verticesOfPoint[static_cast<size_t>(points[i])]) visit(vertex, i);
  }
}

/// For each vertex, the first one that has its control point and its normal, whatever its UVs.
std::vector<uint32_t> firstWithSameNormal(const PointMesh& mesh) {
  const std::vector<vec3>& normals = mesh.mesh.normals;
  std::vector<uint32_t> firsts(normals.size());
  for (const std::vector<uint32_t>& vertices : mesh.verticesOfPoint) {
    for (const uint32_t vertex : vertices)
      firsts[vertex] = *std::ranges::find_if(
          vertices, [&](uint32_t other) { return other == vertex || normals[other] == normals[vertex]; });
  }
  return firsts;
}

/// Shapes seldom bring normals, and the mesh's own may be made by hand. So those turn as far as their faces
/// do.
void addNormalOffsets(std::vector<Mesh>& targets, const PointMesh& points) {
  const Mesh& mesh = points.mesh;
  if (targets.empty() || mesh.normals.empty()) return;
  const std::vector<uint32_t> firsts = firstWithSameNormal(points);
  const auto normalsOfFaces = [&](const std::vector<vec3>& offsets) {
    std::vector<dvec3> sums(firsts.size(), dvec3(0));
    forEachTriangle(mesh, [&](const uint32_t* corners) {
      const auto at = [&](int i) {
        return dvec3(mesh.positions[corners[i]] + (offsets.empty() ? vec3(0) : offsets[corners[i]]));
      };
      for (int i = 0; i < 3; ++i) {
        const dvec3 from = at((i + 1) % 3) - at(i);
        const dvec3 to = at((i + 2) % 3) - at(i);
        // A face counts by its angle at the corner.
        if (const double sine = glm::length(glm::cross(from, to)); sine > 0)
          sums[firsts[corners[i]]] += glm::cross(from, to) * (std::atan2(sine, glm::dot(from, to)) / sine);
      }
    });
    return sums;
  };
  const std::vector<dvec3> before = normalsOfFaces({});
  parallelFor(targets.size(), [&](size_t target) {
    const std::vector<dvec3> after = normalsOfFaces(targets[target].positions);
    std::vector<vec3>& offsets = targets[target].normals;
    offsets.assign(firsts.size(), vec3(0));
    for (size_t i = 0; i < firsts.size(); ++i) {
      if (after[firsts[i]] == before[firsts[i]]) continue;
      const dvec3 turned = glm::dquat(glm::normalize(before[firsts[i]]), glm::normalize(after[firsts[i]])) *
                           dvec3(mesh.normals[i]);
      if (isFinite(turned)) offsets[i] = vec3(turned) - mesh.normals[i];
    }
  });
}

void addShape(Mesh& target, const Object& shape, const ShapeChannel& channel, double weight,
              const PointMesh& mesh, const ModelSource& source) {
  target.positions.resize(mesh.mesh.positions.size(), vec3(0));
  const std::vector<double> offsets = (*shape.element)["Vertices"].array(source);
  // Blender puts a shape key's vertex group in the place of the full weights, as a percentage for each
  // vertex.
  const std::vector<double>& shares = channel.fullWeights;
  const bool hasShares = channel.shapeCount == 1 && shares.size() > 1 && shares.size() == offsets.size() / 3;
  forEachNamedVertex(*shape.element, offsets.size() / 3, mesh, source, [&](uint32_t vertex, size_t at) {
    target.positions[vertex] += vec3(dvec3(offsets[at * 3], offsets[at * 3 + 1], offsets[at * 3 + 2]) *
                                     weight * (hasShares ? shares[at] / 100 : 1));
  });
}

/// The shapes that stand still are summed into the first target, since a face may have hundreds.
void addBlendShapes(DeformedMesh& result, const PointMesh& mesh, const Object& deformer, const Stack& stack,
                    const ModelSource& source) {
  std::vector<Mesh>& targets = result.mesh.morphTargets;
  for (const Object* object : deformer.all("Deformer", "BlendShapeChannel")) {
    const std::vector<double>& written = (*object->element)["DeformPercent"].numbers;
    const bool isProperty = object->properties.hasOwn("DeformPercent") || written.empty();
    const double percentage = isProperty ? object->properties.number("DeformPercent", 0) : written[0];
    const std::vector<const Object*> shapes = object->all("Geometry");
    ShapeChannel channel{shapes.size(), (*object->element)["FullWeights"].array(source)};
    const std::vector<double> weights = channel.weightsAt(percentage);
    const AnimatedProperty* curve = stack.find(*object, "DeformPercent");
    const bool isDriven = curve != nullptr && curve->leaves(percentage) && !shapes.empty();
    for (size_t i = 0; i < shapes.size(); ++i) {
      if (weights[i] == 0 && !isDriven) continue;
      if (targets.empty()) {
        targets.emplace_back();
        result.morphWeights = {1};
      }
      if (isDriven) result.morphWeights.push_back(weights[i]);
      addShape(isDriven ? targets.emplace_back() : targets[0], *shapes[i], channel, isDriven ? 1 : weights[i],
               mesh, source);
    }
    if (!isDriven) continue;
    channel.firstTarget = targets.size() - shapes.size();
    channel.percent = *curve;
    result.drivenChannels.push_back(std::move(channel));
  }
}

/// A blended skin has a share for each control point.
std::vector<float> dualQuaternionShares(const Object& skin, const PointMesh& mesh,
                                        const ModelSource& source) {
  const std::string_view kind = (*skin.element)["SkinningType"].text();
  if (kind != "DualQuaternion" && kind != "Blend") return {};
  std::vector<float> shares(mesh.mesh.positions.size(), kind == "Blend" ? 0 : 1);
  const std::vector<double> written = (*skin.element)[kind == "Blend" ? "BlendWeights" : ""].array(source);
  forEachNamedVertex(*skin.element, written.size(), mesh, source, [&](uint32_t vertex, size_t at) {
    shares[vertex] = static_cast<float>(std::clamp(written[at], 0.0, 1.0));
  });
  return shares;
}

void addSkin(DeformedMesh& result, const PointMesh& mesh, const Object& skin, const ModelSource& source) {
  std::vector<Cluster> clusters(1);
  std::vector<Influence> influences;
  for (const Object* cluster : skin.all("Deformer", "Cluster")) {
    const std::vector<const Object*> joints = cluster->all("Model");
    const std::vector<double> matrix = (*cluster->element)["Transform"].array(source);
    const std::vector<double> weights = (*cluster->element)["Weights"].array(source);
    if (joints.empty() || matrix.size() != 16 || clusters.size() > UINT16_MAX) continue;
    forEachNamedVertex(*cluster->element, weights.size(), mesh, source, [&](uint32_t vertex, size_t at) {
      influences.push_back({vertex, static_cast<uint16_t>(clusters.size()), static_cast<float>(weights[at])});
    });
    clusters.push_back({joints[0], glm::make_mat4(matrix.data())});
    if (const std::vector<double> link = (*cluster->element)["TransformLink"].array(source);
        link.size() == 16)
      result.bindPose = glm::make_mat4(link.data()) * clusters.back().meshToJoint;
  }
  if (influences.empty()) return;
  result.clusters = std::move(clusters);
  result.mesh.jointWeights = packInfluences(std::move(influences), mesh.mesh.positions.size(), 0);
  result.mesh.dualQuaternionShares = dualQuaternionShares(skin, mesh, source);
}

}  // namespace

std::vector<double> ShapeChannel::weightsAt(double percentage) const {
  std::vector<double> wholeAt = fullWeights;
  if (wholeAt.size() != shapeCount || shapeCount == 1) {
    const double only = wholeAt.size() == 1 && wholeAt[0] != 0 ? wholeAt[0] : 100;
    wholeAt.resize(shapeCount);
    for (size_t i = 0; i < shapeCount; ++i)
      wholeAt[i] = only * static_cast<double>(i + 1) / static_cast<double>(shapeCount);
  }
  std::vector<std::pair<double, size_t>> stops = {{0, shapeCount}};
  for (size_t i = 0; i < shapeCount; ++i) stops.emplace_back(std::isfinite(wholeAt[i]) ? wholeAt[i] : 100, i);
  std::sort(stops.begin(), stops.end());
  std::vector<double> weights(shapeCount + 1);
  size_t above = 1;
  while (above + 1 < stops.size() && stops[above].first < percentage) ++above;
  if (above < stops.size() && stops[above].first > stops[above - 1].first) {
    const double share =
        (percentage - stops[above - 1].first) / (stops[above].first - stops[above - 1].first);
    weights[stops[above].second] = share;
    weights[stops[above - 1].second] = 1 - share;
  }
  weights.pop_back();
  return weights;
}

DeformedMesh addDeformers(PointMesh mesh, const Object& geometry, const Stack& stack,
                          const ModelSource& source) {
  DeformedMesh result;
  for (const Object* deformer : geometry.all("Deformer")) {
    if (deformer->kind == "BlendShape") addBlendShapes(result, mesh, *deformer, stack, source);
    if (deformer->kind == "Skin" && result.clusters.empty()) addSkin(result, mesh, *deformer, source);
  }
  addNormalOffsets(result.mesh.morphTargets, mesh);
  result.mesh.mesh = std::make_shared<Mesh>(std::move(mesh.mesh));
  result.mesh.isRigid = result.morphWeights.empty() && result.clusters.empty();
  return result;
}

}  // namespace headlight::fbx
