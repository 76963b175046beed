#include "core/survey/survey.h"

#include <numeric>

#include "core/base/binary/checksum.h"
#include "core/base/parallel.h"
#include "core/base/text/strings.h"
#include "core/base/text/text.h"
#include "core/mesh/gaussians.h"
#include "core/mesh/weld.h"
#include "core/scene/parts.h"
#include "core/scene/pose.h"
#include "core/scene/surfaces.h"
#include "core/shots/camera_rig.h"

namespace headlight {
namespace {

/// A drawn object, with its model wound as the file has it.
struct Subject {
  const Object* object = nullptr;
  dmat4 toWorld{1};
  ModelPose pose;
};

ModelPose poseAsWound(const Object& object, Assets& assets, const SurveyOptions& options) {
  const auto isRewound = [](const Instance& instance) { return instance.mesh->isRewound; };
  const std::shared_ptr<const Model> model = std::ranges::any_of(object.model->rest.instances, isRewound)
                                                 ? assets.readAgain(object.model)
                                                 : object.model;
  if (!options.isAsDrawn || !model->animation) return model->rest;
  Log toldAtRest;
  return poseModel(*model, model->animation->timeInClip(options.time), PoseDetail::Surfaces, toldAtRest);
}

std::shared_ptr<const std::vector<vec4>> colorsOfSplats(const Gaussians& gaussians) {
  const auto colors = std::make_shared<std::vector<vec4>>();
  for (const Gaussian& splat : gaussians.splats)
    colors->push_back(glm::clamp(vec4(splat.color, splat.opacity), 0.0F, 1.0F));
  return colors;
}

uint64_t connectivityOf(const Mesh& mesh) {
  if (mesh.count(Topology::Triangles) == 0) return 0;
  const PositionRemap welded = remapPositions(mesh);
  std::vector<uint64_t> valences(welded.size());
  forEachTriangle(mesh, [&](const uint32_t* corners) {
    for (size_t i = 0; i < 3; ++i) ++valences[welded[corners[i]]];
  });
  return std::inner_product(valences.begin(), valences.end(), valences.begin(), uint64_t{0});
}

/// For each vertex, the mean place of its joints by their weights. It changes if a vertex follows other
/// joints.
std::vector<vec4> placesOfJoints(const ModelMesh& skinned, const std::vector<vec3>& joints) {
  std::vector<vec4> places(skinned.mesh->positions.size(), vec4(0));
  for (const JointWeights& set : skinned.jointWeights) {
    for (size_t vertex = 0; vertex < places.size(); ++vertex) {
      for (int slot = 0; slot < 4; ++slot) {
        const float weight = set.weights[vertex][slot];
        if (weight != 0) places[vertex] += vec4(joints[set.joints[vertex][slot]], 1) * weight;
      }
    }
  }
  for (vec4& place : places) place = place.w > 0 ? place / place.w : vec4(0);
  return places;
}

/// For each vertex, the sum of its morph targets' offsets. No offset is 0.5, and a quarter of the model's
/// size either way is 0 or 1.
std::vector<vec4> morphOffsets(const ModelMesh& morphed, const dmat3& toSizes) {
  std::vector<vec4> offsets(morphed.mesh->positions.size(), vec4(0));
  for (const Mesh& target : morphed.morphTargets) {
    for (size_t i = 0; i < std::min(offsets.size(), target.positions.size()); ++i)
      offsets[i] += vec4(toSizes * dvec3(target.positions[i]), 0);
  }
  for (vec4& offset : offsets)
    offset = isFinite(offset) ? 0.5F + 2.0F * glm::clamp(offset, -100.0F, 100.0F) : vec4(0);
  return offsets;
}

class Surveyor {
 public:
  Surveyor(const Scene& scene, Assets& assets, const SurveyOptions& options)
      : scene_(scene), assets_(assets), options_(options) {}

  Survey run() {
    findSubjects();
    grid_.bounds = options_.earlier != nullptr ? options_.earlier->bounds : survey_.bounds;
    survey_.surface.origin = survey_.bounds.centre();
    survey_.surface.scale = survey_.size > 0 ? survey_.size : 1;
    const std::vector<std::string> names = partNames(scene_);
    size_t partsBefore = 0;
    std::set<const Model*> played;
    for (const Subject& subject : subjects_) {
      const Model& model = *subject.object->model;
      const std::vector<size_t> numbers = partNumbersOf(model);
      const std::vector<Material> materials = materialsOf(subject);
      for (const Instance& instance : subject.pose.instances) {
        const dmat4 toWorld = subject.toWorld * instance.toModel * translation(instance.mesh->origin);
        if (!collapses(toWorld, *instance.mesh))
          addMesh(instance.mesh, toWorld, materials,
                  printable(names[partsBefore + numbers[instance.node] - 1]));
      }
      partsBefore += numbers.back();
      if (!played.insert(&model).second) continue;
      if (!model.skins.empty()) addSkins(subject);
      addClips(subject);
    }
    sumUpSurface();
    const std::vector<std::pair<std::string, std::vector<Coat>>> named(coats_.begin(), coats_.end());
    for (const auto& [name, coats] : named) survey_.paints[name];
    parallelFor(named.size(),
                [&](size_t i) { survey_.paints.at(named[i].first) = paintOf(named[i].second, grid_); });
    return std::move(survey_);
  }

 private:
  void findSubjects() {
    const std::vector<dmat4> poses = objectPoses(scene_, options_.time);
    for (size_t i = 0; i < poses.size(); ++i) {
      const Object& object = scene_.objects[i];
      if (!object.isDrawn()) continue;
      subjects_.push_back({&object, poses[i] * object.modelToObject, poseAsWound(object, assets_, options_)});
      survey_.bounds.add(subjects_.back().pose.bounds(subjects_.back().toWorld));
    }
    const double side = largest(survey_.bounds.size());
    survey_.size = std::clamp(largest(sweptBounds(scene_).size()), side / 100, side);
    if (options_.fitsEarlier && side > 0 && options_.earlier->size > 0) {
      const Bounds& earlier = options_.earlier->bounds;
      const double factor = largest(earlier.size()) / side;
      const dmat4 fit =
          translation(earlier.centre()) * scaling(dvec3(factor)) * translation(-survey_.bounds.centre());
      for (Subject& subject : subjects_) subject.toWorld = fit * subject.toWorld;
      survey_.bounds = survey_.bounds.transformed(fit);
      survey_.size *= factor;
    }
    if (!options_.isBareModel || subjects_.empty()) return;
    const Object& bare = *subjects_[0].object;
    if (!options_.fitsEarlier && !bare.normalizes) survey_.unit = printable(bare.model->unit);
    const dmat4 fromFile = subjects_[0].toWorld * bare.model->fromFileAxes;
    if (glm::determinant(fromFile) != 0) survey_.toFile = glm::inverse(fromFile);
  }

  std::vector<Material> materialsOf(const Subject& subject) const {
    if (options_.isBareModel && !options_.isAsDrawn) return subject.object->model->materials;
    std::vector<Material> materials;
    for (Surface& surface : surfacesOf(scene_, *subject.object, subject.pose, options_.time))
      materials.push_back(std::move(surface.material));
    return materials;
  }

  void sumUpSurface() {
    const TriangleSoup& soup = survey_.surface;
    for (size_t i = 0; i < soup.size(); ++i) {
      const glm::uvec3& corners = soup.triangles[i];
      survey_.groups[soup.groups[i]].volume +=
          glm::determinant(
              dmat3(soup.positions[corners.x], soup.positions[corners.y], soup.positions[corners.z])) /
          6;
    }
    const auto sumOf = [](const auto& list) {
      return crc64Of({reinterpret_cast<const char*>(list.data()), list.size() * sizeof(list[0])});
    };
    survey_.checksum = fmt::format("{:016x}", sumOf(soup.positions) ^ sumOf(soup.triangles));
  }

  uint32_t groupFor(const std::string& part, Traits traits) {
    const auto [entry, isNew] = groups_.try_emplace({part, traits}, survey_.groups.size());
    if (isNew) survey_.groups.push_back({part, std::move(traits)});
    return entry->second;
  }

  void addMesh(const std::shared_ptr<const Mesh>& mesh, const dmat4& toWorld,
               const std::vector<Material>& materials, const std::string& name) {
    TriangleSoup& soup = survey_.surface;
    const auto first = static_cast<uint32_t>(soup.positions.size());
    for (const vec3& position : mesh->positions)
      soup.positions.emplace_back((transformPoint(toWorld, position) - soup.origin) / soup.scale);
    survey_.connectivity += connectivityOf(*mesh);
    if (mesh->gaussians) {
      for (uint32_t vertex = first; vertex < soup.positions.size(); ++vertex)
        soup.triangles.emplace_back(vertex);
      soup.groups.resize(soup.size(), groupFor(name, {{"vertex colours", {}}}));
      coats_["vertex colours"].push_back(
          {.mesh = mesh, .toWorld = toWorld, .values = colorsOfSplats(*mesh->gaussians)});
    }
    for (const Primitive& primitive : mesh->primitives) {
      const Material& material = materials[primitive.material];
      addFaces(*mesh, primitive, first, toWorld, groupFor(name, traitsOf(material, *mesh)));
      if (material.hasVertexColorsOn(*mesh))
        coats_["vertex colours"].push_back(
            {.mesh = mesh, .primitive = &primitive, .toWorld = toWorld, .values = {mesh, &mesh->colors}});
      for (const auto& [parameter, map] : material.maps) {
        const bool hasOpacity = parameter == Parameter("diffuse") &&
                                material.alphaMode != AlphaMode::Opaque && map.image->hasAlpha();
        const int channels = parameter->map.type == MapType::Number ? 1 : hasOpacity ? 4 : 3;
        if (!mesh->uvs.empty())
          coats_[mapName(parameter)].push_back({mesh, &primitive, toWorld, map, nullptr, channels});
      }
    }
  }

  void addFaces(const Mesh& mesh, const Primitive& primitive, uint32_t firstVertex, const dmat4& toWorld,
                uint32_t group) {
    TriangleSoup& soup = survey_.surface;
    const auto count = static_cast<size_t>(primitive.topology);
    const bool isMirrored = glm::determinant(dmat3(toWorld)) < 0;
    std::optional<uint32_t> inwardGroup;
    for (size_t i = 0; i < primitive.indices.size(); i += count) {
      const glm::uvec3 corners(primitive.indices[i], primitive.indices[i + std::min<size_t>(1, count - 1)],
                               primitive.indices[i + count - 1]);
      const Triangle stored{
          {mesh.positions[corners.x], mesh.positions[corners.y], mesh.positions[corners.z]}};
      // A face with no area is never drawn, and exporters drop or keep it as they like.
      if (count == 3 && stored.facing(1e-7 * largest(stored.edgeLengths())) == dvec3(0)) continue;
      soup.triangles.push_back((isMirrored ? glm::uvec3(corners.x, corners.z, corners.y) : corners) +
                               firstVertex);
      soup.groups.push_back(group);
      if (count < 3 || !hasInwardNormals(mesh, corners, stored.facing(0)) ||
          soup.facing(soup.size() - 1, survey_.size) == dvec3(0))
        continue;
      if (!inwardGroup) {
        Survey::Group inward = survey_.groups[group];
        inward.traits["normals that point inwards"];
        inwardGroup = groupFor(inward.part, inward.traits);
      }
      soup.groups.back() = *inwardGroup;
    }
  }

  static bool hasInwardNormals(const Mesh& mesh, const glm::uvec3& corners, const dvec3& facing) {
    const auto isInward = [&](uint32_t vertex) { return areOpposite(facing, mesh.normals[vertex]); };
    return isInward(corners.x) && isInward(corners.y) && isInward(corners.z);
  }

  void addSkins(const Subject& subject) {
    const Model& model = *subject.object->model;
    Log toldAtRest;
    // Unlike a prepared mesh, the posed meshes still have their vertices in the order of the weights.
    const ModelPose pose = poseModel(model, std::nullopt, PoseDetail::Positions, toldAtRest);
    std::map<size_t, size_t> usesOfNode;
    for (const Instance& instance : pose.instances) {
      const ModelNode& node = model.nodes[instance.node];
      const ModelMesh& source = model.meshes[node.meshes[usesOfNode[instance.node]++ % node.meshes.size()]];
      if (!node.skin || model.skins[*node.skin].joints.empty() || collapses(instance.toModel, *instance.mesh))
        continue;
      std::vector<vec3> joints;
      for (const Skin::Joint& joint : model.skins[*node.skin].joints) {
        const dvec3 place(subject.toWorld * pose.nodeToModel[joint.node][3]);
        joints.emplace_back(
            glm::clamp((place - grid_.origin()) / (grid_.cellSize() * PaintGrid::side), 0.0, 1.0));
      }
      const auto places = std::make_shared<const std::vector<vec4>>(placesOfJoints(source, joints));
      const dmat4 toWorld = subject.toWorld * instance.toModel * translation(instance.mesh->origin);
      for (const Primitive& primitive : instance.mesh->primitives)
        coats_["skin weights"].push_back({instance.mesh, &primitive, toWorld, {}, places, 3});
    }
  }

  /// A model that was read for one clip has the morph targets that this clip uses.
  void addMorphs(const Model& model, const dmat4& modelToWorld) {
    for (size_t node = 0; node < model.nodes.size(); ++node) {
      const dmat4 toWorld = modelToWorld * model.rest.nodeToModel[node];
      for (const size_t index : model.nodes[node].meshes) {
        const ModelMesh& morphed = model.meshes[index];
        if (morphed.morphTargets.empty() || survey_.size == 0) continue;
        const auto offsets =
            std::make_shared<const std::vector<vec4>>(morphOffsets(morphed, dmat3(toWorld) / survey_.size));
        for (const Primitive& primitive : morphed.mesh->primitives)
          coats_[std::string(morphPaint)].push_back(
              {morphed.mesh, &primitive, toWorld * translation(morphed.mesh->origin), {}, offsets, 3});
      }
    }
  }

  void addClips(const Subject& subject) {
    const Model& model = *subject.object->model;
    for (size_t i = 0; i < model.clips.size(); ++i) {
      const std::shared_ptr<const Model> playing = assets_.readAgain(subject.object->model, i);
      addMorphs(*playing, subject.toWorld);
      Motion& clip = survey_.clips.emplace_back(motionOf(*playing, subject.toWorld, survey_.size));
      clip.name = printable(model.clips[i].name);
      if (!options_.isBareModel) clip.model = printable(fs::path(model.where.file).filename().string());
    }
  }

  const Scene& scene_;
  Assets& assets_;
  const SurveyOptions& options_;
  Survey survey_;
  PaintGrid grid_;
  std::vector<Subject> subjects_;
  std::map<std::pair<std::string, Traits>, uint32_t> groups_;
  std::map<std::string, std::vector<Coat>> coats_;
};

}  // namespace

double Survey::limit(std::optional<double> wanted) const {
  // Floats resolve nothing finer than this.
  const double finest = std::max(largest(bounds.size()) * 4e-6, 1e-30);
  return std::max(wanted.value_or(size / 1000), finest);
}

bool isSurveyable(const Scene& scene) {
  size_t count = 0;
  for (const Object& object : scene.objects) {
    if (!object.isDrawn()) continue;
    for (const Instance& instance : object.model->rest.instances) {
      count += instance.mesh->splatCount();
      for (const Primitive& primitive : instance.mesh->primitives) count += primitive.count();
    }
  }
  return count <= limits::tracedTriangles;
}

Survey surveyOf(const Scene& scene, Assets& assets, const SurveyOptions& options) {
  return Surveyor(scene, assets, options).run();
}

}  // namespace headlight
