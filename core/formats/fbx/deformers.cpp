#include "core/formats/fbx/deformers.h"

#include <glm/gtc/type_ptr.hpp>

#include "core/mesh/weld.h"

namespace headlight::fbx {
namespace {

/// Calls `visit` with each vertex that a deformer's "Indexes" name, and the place in that array.
template <typename Visit>
void forEachNamedVertex(const Element& deformer, size_t most, const PointMesh& mesh,
                        const ModelSource& source, const Visit& visit) {
  const std::vector<double> points = deformer["Indexes"].array(source);
  for (size_t i = 0; i < std::min(points.size(), most); ++i) {
    if (!(points[i] >= 0 && points[i] < static_cast<double>(mesh.verticesOfPoint.size()))) continue;
    for (const uint32_t vertex : mesh.verticesOfPoint[static_cast<size_t>(points[i])]) visit(vertex, i);
  }
}

/// A channel goes from the plain mesh at 0 through its shapes, each of which is whole at its own percentage.
std::vector<double> shapeWeights(double percent, std::vector<double> wholeAt, size_t shapeCount) {
  if (wholeAt.size() != shapeCount || shapeCount == 1) {
    // Blender writes a value for each vertex here.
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
  while (above + 1 < stops.size() && stops[above].first < percent) ++above;
  if (above < stops.size() && stops[above].first > stops[above - 1].first) {
    const double share = (percent - stops[above - 1].first) / (stops[above].first - stops[above - 1].first);
    weights[stops[above].second] = share;
    weights[stops[above - 1].second] = 1 - share;
  }
  weights.pop_back();
  return weights;
}

/// Shapes seldom bring normals, so new ones are computed, with hard edges where the old ones had them.
void keepOnlyHardEdges(Mesh& mesh) {
  for (const vec3& normal : mesh.normals)
    mesh.smoothingGroups.push_back(static_cast<uint32_t>(hashPosition(glm::round(normal * 256.0F))) | 1);
  mesh.normals.clear();
}

/// The shapes are summed into one target, since a face may have hundreds.
void addBlendShapes(DeformedMesh& result, PointMesh& mesh, const Object& deformer,
                    const ModelSource& source) {
  for (const Object* channel : deformer.all("Deformer", "BlendShapeChannel")) {
    const std::vector<double>& written = (*channel->element)["DeformPercent"].numbers;
    const bool isProperty = channel->properties.hasOwn("DeformPercent") || written.empty();
    const std::vector<const Object*> shapes = channel->all("Geometry");
    const std::vector<double> weights =
        shapeWeights(isProperty ? channel->properties.number("DeformPercent", 0) : written[0],
                     (*channel->element)["FullWeights"].array(source), shapes.size());
    for (size_t i = 0; i < shapes.size(); ++i) {
      if (weights[i] == 0) continue;
      result.morphWeights = {1};
      result.mesh.morphTargets.resize(1);
      std::vector<vec3>& sum = result.mesh.morphTargets[0].positions;
      sum.resize(mesh.mesh.positions.size(), vec3(0));
      const std::vector<double> offsets = (*shapes[i]->element)["Vertices"].array(source);
      forEachNamedVertex(
          *shapes[i]->element, offsets.size() / 3, mesh, source, [&](uint32_t vertex, size_t at) {
            sum[vertex] +=
                vec3(dvec3(offsets[at * 3], offsets[at * 3 + 1], offsets[at * 3 + 2]) * weights[i]);
          });
    }
  }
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
  }
  if (influences.empty()) return;
  result.clusters = std::move(clusters);
  result.mesh.jointWeights = packInfluences(std::move(influences), mesh.mesh.positions.size(), 0);
}

}  // namespace

DeformedMesh addDeformers(PointMesh mesh, const Object& geometry, const ModelSource& source) {
  DeformedMesh result;
  for (const Object* deformer : geometry.all("Deformer")) {
    if (deformer->kind == "BlendShape") addBlendShapes(result, mesh, *deformer, source);
    if (deformer->kind == "Skin" && result.clusters.empty()) addSkin(result, mesh, *deformer, source);
  }
  if (!result.morphWeights.empty()) keepOnlyHardEdges(mesh.mesh);
  result.mesh.mesh = std::make_shared<Mesh>(std::move(mesh.mesh));
  result.mesh.isRigid = result.morphWeights.empty() && result.clusters.empty();
  return result;
}

}  // namespace headlight::fbx
