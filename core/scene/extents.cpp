#include "core/scene/extents.h"

#include "core/base/text/strings.h"
#include "core/mesh/floaters.h"
#include "core/mesh/seen_vertices.h"
#include "core/scene/sweep.h"

namespace headlight {
namespace {

/// Returns which materials are wholly clear at all times. A user's shader may show any of them.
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

void noteOutliers(const Object& object, size_t outliers, size_t all, const char* noun, Log& log) {
  if (outliers == 0) return;
  log.note(object.model->where,
           "the framing leaves out {} of {}; --frame-outliers or the key 'frame_outliers' keeps them in",
           counted(outliers, "far outlier"), counted(all, noun));
}

/// The mesh whose box is over twice as large as that of all the others, if there is one. Only its stray
/// triangles can shrink the model in the picture.
const Mesh* widestMesh(const std::vector<Instance>& instances) {
  const auto widest = std::ranges::max_element(
      instances, {}, [&](const Instance& each) { return largest(each.box().size()); });
  Bounds others;
  for (const Instance& each : instances) {
    if (each.mesh != widest->mesh) others.add(each.box());
  }
  return others.empty() || largest(widest->box().size()) > 2 * largest(others.size()) ? widest->mesh.get()
                                                                                      : nullptr;
}

std::shared_ptr<const Mesh> extentOf(const std::shared_ptr<const Mesh>& mesh,
                                     const std::vector<bool>& areClear, bool isWidest, const Object& object,
                                     Log& log) {
  if (mesh->gaussians) {
    SplatExtent extent = extentOfSplats(*mesh, object.framesOutliers);
    noteOutliers(object, extent.farCount, mesh->splatCount(), "splat", log);
    return std::make_shared<const Mesh>(std::move(extent.mesh));
  }
  std::vector<uint8_t> isSeen = findSeenVertices(*mesh, areClear);
  if (!object.framesOutliers) {
    noteOutliers(object, unmarkOutliers(*mesh, isSeen), mesh->positions.size(), "point", log);
    if (isWidest)
      noteOutliers(object, unmarkStrayTriangles(*mesh, isSeen), mesh->count(Topology::Triangles), "triangle",
                   log);
  }
  if (std::find(isSeen.begin(), isSeen.end(), 0) == isSeen.end()) return mesh;
  const auto extent = std::make_shared<Mesh>();
  for (size_t i = 0; i < isSeen.size(); ++i) {
    if (isSeen[i] != 0) extent->bounds.add(dvec3(extent->positions.emplace_back(mesh->positions[i])));
  }
  return extent;
}

/// A stray triangle may also be a mesh of its own.
void leaveOutStrayMeshes(const Object& object, Extents& extents, Log& log) {
  std::vector<const Instance*> small;
  Bounds core;
  for (const Instance& instance : object.model->rest.instances) {
    if (const size_t count = instance.mesh->count(Topology::Triangles); count == 1 || count == 2) {
      small.push_back(&instance);
    } else {
      core.add(instance.box());
    }
  }
  const auto isFar = [&](const Instance* each) { return isStray(each->box(), core); };
  if (small.empty() || small.size() > 2 || core.empty() || !std::ranges::all_of(small, isFar)) return;
  size_t strays = 0;
  for (const Instance* instance : small) {
    strays += instance->mesh->count(Topology::Triangles);
    extents[instance->mesh.get()] = std::make_shared<Mesh>();
  }
  noteOutliers(object, strays, object.model->count(Topology::Triangles), "triangle", log);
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
      const Mesh* widest = widestMesh(object.model->rest.instances);
      for (const Instance& instance : object.model->rest.instances) {
        std::shared_ptr<const Mesh>& extent = (*extents)[instance.mesh.get()];
        if (!extent) extent = extentOf(instance.mesh, areClear, instance.mesh.get() == widest, object, log);
      }
      if (!object.framesOutliers) leaveOutStrayMeshes(object, *extents, log);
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
