#include "core/scene/extents.h"

#include "core/base/text/strings.h"
#include "core/mesh/floaters.h"
#include "core/mesh/seen_vertices.h"
#include "core/scene/sweep.h"

namespace headlight {
namespace {

/// At every time. A user's shader may show anything.
std::vector<bool> clearMaterials(const Scene& scene, const Object& object) {
  std::vector<bool> areClear(object.model->materials.size());
  const auto edited = object.material.numbers.find("opacity");
  const bool isEdited = edited != object.material.numbers.end();
  const bool isAnimated = object.isAnimated() && object.model->animation->changesMaterials;
  if (scene.shaderOf(object) || isAnimated || (isEdited && edited->second.moves())) return areClear;
  for (size_t i = 0; i < areClear.size(); ++i) {
    const Material& material = object.model->materials[i];
    const double opacity = isEdited ? edited->second.at(0) : material.number("opacity");
    const AlphaMode mode = isEdited && opacity < 1 ? AlphaMode::Blend : material.alphaMode;
    const Texture& color = material.map("diffuse");
    const bool isImageClear = mode != AlphaMode::Opaque && color &&
                              !object.material.images.contains("diffuse") && color.image->isWhollyClear();
    const double alpha = isImageClear ? 0 : opacity;
    areClear[i] = mode == AlphaMode::Blend
                      ? alpha == 0
                      : mode == AlphaMode::Mask && alpha < material.number("alphaCutoff");
  }
  return areClear;
}

void noteOutliers(const Object& object, size_t outliers, const std::string& all, Log& log) {
  if (outliers == 0) return;
  log.note(object.model->where,
           "the framing leaves out {} of {}; --frame-outliers or the key 'frame_outliers' keeps them in",
           counted(outliers, "far outlier"), all);
}

std::shared_ptr<const Mesh> extentOf(const std::shared_ptr<const Mesh>& mesh,
                                     const std::vector<bool>& areClear, const Object& object, Log& log) {
  if (mesh->gaussians) {
    SplatExtent extent = extentOfSplats(*mesh, object.framesOutliers);
    noteOutliers(object, extent.farCount, counted(mesh->splatCount(), "splat"), log);
    return std::make_shared<const Mesh>(std::move(extent.mesh));
  }
  std::vector<uint8_t> isSeen = findSeenVertices(*mesh, areClear);
  if (!object.framesOutliers)
    noteOutliers(object, unmarkOutliers(*mesh, isSeen), counted(mesh->positions.size(), "point"), log);
  if (std::find(isSeen.begin(), isSeen.end(), 0) == isSeen.end()) return mesh;
  const auto extent = std::make_shared<Mesh>();
  for (size_t i = 0; i < isSeen.size(); ++i) {
    if (isSeen[i] != 0) extent->bounds.add(dvec3(extent->positions.emplace_back(mesh->positions[i])));
  }
  return extent;
}

void normalize(Object& object) {
  Bounds box;
  for (const Instance& instance : object.model->rest.instances) {
    const Mesh& mesh = *instance.mesh;
    if (!collapses(instance.toModel, mesh))
      box.add(boundsOf(*object.extents->at(&mesh),
                       object.modelToObject * instance.toModel * translation(mesh.origin)));
  }
  if (box.empty()) box = object.model->rest.bounds(object.modelToObject);
  if (box.empty() && object.sweep)
    box = boundsOf(*object.sweep, object.modelToObject * translation(object.sweep->origin));
  const double side = largest(box.size());
  object.modelToObject =
      scaling(dvec3(side > 0 ? 1 / side : 1)) * translation(-box.centre()) * object.modelToObject;
}

}  // namespace

void findExtents(Scene& scene, Log& log) {
  std::map<std::tuple<const Model*, std::vector<bool>, bool>, const Object*> known;
  for (Object& object : scene.objects) {
    if (!object.model) continue;
    const std::vector<bool> areClear = clearMaterials(scene, object);
    const auto [entry, isNew] =
        known.try_emplace({object.model.get(), areClear, object.framesOutliers}, &object);
    if (isNew) {
      const auto extents = std::make_shared<Extents>();
      for (const Instance& instance : object.model->rest.instances) {
        std::shared_ptr<const Mesh>& extent = (*extents)[instance.mesh.get()];
        if (!extent) extent = extentOf(instance.mesh, areClear, object, log);
      }
      object.extents = extents;
      if (object.isAnimated()) object.sweep = sweepOf(object, areClear);
    } else {
      object.extents = entry->second->extents;
      object.sweep = entry->second->sweep;
    }
    if (object.normalizes) normalize(object);
  }
}

}  // namespace headlight
