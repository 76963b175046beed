#include "core/jobs/summary.h"

#include "core/scene/pose.h"
#include "core/shots/shot_list.h"

namespace headlight {
namespace {

void addChoices(Summary& summary, const Scene& scene, bool isBare) {
  std::set<std::string> models;
  std::set<std::string> variants;
  for (const Object& object : std::span(scene.objects).first(isBare ? 1 : scene.objects.size())) {
    if (!object.model || !models.insert(object.model->where.file).second) continue;
    for (const Clip& clip : object.model->clips)
      summary.clips.push_back({clip, isBare ? "" : object.model->where.file});
    for (const std::string& name : object.model->variants) {
      if (isBare || variants.insert(name).second) summary.variants.push_back(name);
    }
    if (isBare) summary.scenes = object.model->scenes;
  }
}

}  // namespace

Summary summarize(SceneRequest request, Files& files, Log& log) {
  request.use = SceneUse::Summary;
  Assets assets(files, log);
  const ShotList shots(loadScene(request, assets), {Shot()});
  Summary summary;
  std::set<size_t> objects;
  std::set<std::pair<size_t, uint32_t>> materials;
  std::set<const TextureImage*> textures;
  const Frame frame = shots.frame(0);
  for (const Draw& draw : frame.draws) {
    objects.insert(draw.object);
    summary.triangles += draw.mesh->count(Topology::Triangles) + draw.mesh->mergedTwins;
    summary.lines += draw.mesh->count(Topology::Lines);
    summary.points += draw.mesh->count(Topology::Points) + draw.mesh->splatCount();
    summary.splats += draw.mesh->splatCount();
    summary.vertices += draw.mesh->positions.size();
    for (const Primitive& primitive : draw.mesh->primitives) {
      materials.emplace(draw.object, primitive.material);
      for (const auto& [parameter, map] : draw.surfaceOf(primitive).material.maps)
        textures.insert(map.image.get());
    }
  }

  summary.objects = objects.size();
  summary.materials = materials.size();
  summary.textures = textures.size();
  const Scene& scene = shots.scene();
  const bool isBare = !isScene(request);
  const ModelPoses poses = modelPoses(scene, 0, PoseDetail::Surfaces);
  std::vector<Placement> whole = placements(scene, objectPoses(scene, 0), poses);
  for (Placement& placement : whole) placement.seen = nullptr;
  summary.bounds = isBare ? (poses[0] ? *poses[0] : scene.objects[0].model->rest).bounds() : boundsOf(whole);
  addChoices(summary, scene, isBare);
  return summary;
}

}  // namespace headlight
