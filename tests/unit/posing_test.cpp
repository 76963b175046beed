#include <random>

#include "core/formats/formats.h"
#include "core/mesh/outermost.h"
#include "core/model/channel.h"
#include "core/model/curve.h"
#include "tests/unit/support.h"

namespace headlight::tests {
namespace {

using enum Channel::Interpolation;

TEST_CASE("a channel steps, mixes and follows its spline as glTF's appendix C has it") {
  Channel channel{.times = {1, 3}, .values = {10, 20}};
  CHECK(channel.at(0)[0] == 10);
  CHECK(channel.at(1.5)[0] == 12.5);
  CHECK(channel.at(9)[0] == 20);
  channel.interpolation = Step;
  CHECK(channel.at(2.9)[0] == 10);
  CHECK(channel.at(3)[0] == 20);
  // A cubic is its own spline. This is t³, whose slopes at 1 and 3 are 3 and 27.
  channel.interpolation = CubicSpline;
  channel.values = {99, 1, 3, 27, 27, 99};
  for (const double time : {1.0, 1.5, 2.0, 2.75})
    CHECK(channel.at(time)[0] == doctest::Approx(time * time * time));
}

TEST_CASE("a rotation turns evenly, and the short way round") {
  const auto half = static_cast<float>(std::sqrt(0.5));
  const Channel channel{.isRotation = true, .times = {0, 3}, .values = {0, 0, 0, 1, 0, 0, -half, -half}};
  const std::vector<double> q = channel.at(1);
  const dvec3 turned = transformPoint(Trs{.rotation = {q[0], q[1], q[2], q[3]}}.matrix(), {1, 0, 0});
  CHECK(glm::distance(turned, dvec3(std::sqrt(0.75), 0.5, 0)) < 1e-6);
}

TEST_CASE("a curve follows Bézier handles of any length") {
  // With these, the time is s³ and the value is s.
  const Curve curve{{{.point = {0, 0}, .interpolation = Curve::Interpolation::Bezier, .out = {0, 1.0 / 3}},
                     {.point = {1, 1}, .in = {-1, -1.0 / 3}}}};
  for (const double time : {0.001, 0.2, 0.5, 0.9}) CHECK(curve.at(time) == doctest::Approx(std::cbrt(time)));
  CHECK(curve.at(-1) == 0);
  CHECK(curve.at(2) == 1);
}

TEST_CASE("the outermost points reach nearly as far as all, in any direction") {
  std::mt19937 random(15);
  std::normal_distribution<double> normal;
  const auto direction = [&] {
    return glm::normalize(dvec3{normal(random), normal(random), normal(random)});
  };
  std::vector<dvec3> all(60'000);
  for (dvec3& point : all) point = transformPoint(rotation(2, 30), direction() * dvec3(5, 1, 0.1));
  std::vector<dvec3> kept = all;
  keepOutermost(kept);
  CHECK(kept.size() < 25'000);
  const auto reach = [](const std::vector<dvec3>& points, const dvec3& way) {
    double most = 0;
    for (const dvec3& point : points) most = std::max(most, glm::dot(point, way));
    return most;
  };
  CHECK(reach(kept, {0, -1, 0}) == reach(all, {0, -1, 0}));
  for (int i = 0; i < 20; ++i) {
    const dvec3 way = direction();
    CHECK(reach(kept, way) > reach(all, way) - 0.1);
  }
}

/// A triangle whose tip hangs on a joint, beside a rigid copy on the same joint. Over 2 seconds the joint
/// rises by 4, and a morph target pushes the tip 6 along Z.
Model readArm(const std::optional<Choice>& animation) {
  const std::vector<float> floats = {0, 0, 0, 1, 0, 0, 0, 1, 0,           // Positions.
                                     0, 0, 0, 0, 0, 0, 0, 0, 6,           // The morph target.
                                     0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0,  // Joints.
                                     1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0,  // Their weights.
                                     0, 2,                                // Times.
                                     0, 0, 0, 0, 4, 0,                    // Translations.
                                     0, 1};                               // Morph weights.
  const TemporaryFolder folder;
  folder.write("arm.bin", {reinterpret_cast<const char*>(floats.data()), floats.size() * sizeof(float)});
  constexpr std::string_view json = R"({"asset": {"version": "2.0"},
    "buffers": [{"uri": "arm.bin", "byteLength": 208}], "bufferViews": [{"buffer": 0, "byteLength": 208}],
    "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"},
      {"bufferView": 0, "byteOffset": 36, "componentType": 5126, "count": 3, "type": "VEC3"},
      {"bufferView": 0, "byteOffset": 72, "componentType": 5126, "count": 3, "type": "VEC4"},
      {"bufferView": 0, "byteOffset": 120, "componentType": 5126, "count": 3, "type": "VEC4"},
      {"bufferView": 0, "byteOffset": 168, "componentType": 5126, "count": 2, "type": "SCALAR"},
      {"bufferView": 0, "byteOffset": 176, "componentType": 5126, "count": 2, "type": "VEC3"},
      {"bufferView": 0, "byteOffset": 200, "componentType": 5126, "count": 2, "type": "SCALAR"}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "JOINTS_0": 2, "WEIGHTS_0": 3}, "targets": [{"POSITION": 1}]}]},
               {"primitives": [{"attributes": {"POSITION": 0}}]}],
    "nodes": [{"name": "hand", "mesh": 1}, {"name": "arm", "translation": [1, 0, 0], "children": [0]},
              {"name": "skin", "mesh": 0, "skin": 0, "translation": [50, 0, 0]}],
    "scenes": [{"nodes": [2, 1]}], "skins": [{"joints": [1, 0]}],
    "animations": [{"name": "wave", "samplers": [{"input": 4, "output": 5}, {"input": 4, "output": 6}], "channels": [
      {"sampler": 0, "target": {"node": 0, "path": "translation"}}, {"sampler": 1, "target": {"node": 2, "path": "weights"}}]}]})";
  Files files;
  Log log;
  Assets assets(files, log);
  Model model = readGltf({.path = folder.path() / "arm.gltf",
                          .bytes = json,
                          .assets = assets,
                          .options = {.animation = animation}});
  prepareModel(model, {}, {}, log);
  return model;
}

TEST_CASE("a model keeps its nodes, and a clip moves, morphs and skins it") {
  const Model model = readArm(Choice{"wave"});
  REQUIRE(model.nodes.size() == 3);
  CHECK(model.nodes[2].name == "hand");
  CHECK(model.nodes[2].parent == 1);
  REQUIRE(model.clips.size() == 1);
  CHECK(model.clips[0].name == "wave");
  CHECK(model.clips[0].duration == 2);

  Log log;
  const ModelPose pose = poseModel(model, 0.5, PoseDetail::Surfaces, log);
  REQUIRE(pose.instances.size() == 2);
  CHECK(pose.instances[0].toModel == dmat4(1));
  CHECK(pose.instances[0].mesh->positions == std::vector<vec3>{{1, 0, 0}, {2, 0, 0}, {1, 2, 1.5}});
  CHECK(glm::distance(pose.instances[0].mesh->normals[0], vec3(0, -0.6, 0.8)) < 1e-6);
  CHECK(pose.instances[1].toModel == translation({1, 1, 0}));
  CHECK(pose.instances[1].mesh == model.rest.instances[1].mesh);
  CHECK(model.rest.bounds().max == dvec3(2, 1, 0));
}

TEST_CASE("a still pays for no clip and no idle morph target") {
  const Model model = readArm(std::nullopt);
  CHECK(!model.animation);
  CHECK(model.meshes[0].morphTargets.empty());
  CHECK(model.rest.bounds().max == dvec3(2, 1, 0));
}

}  // namespace
}  // namespace headlight::tests
