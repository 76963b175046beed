#include "core/scene/dark_models.h"

#include "core/scene/pose.h"
#include "core/scene/surfaces.h"

namespace headlight {
namespace {

/// Calls `visit` with up to `most` indices at even steps, and with the number that each stands for.
template <typename Visit>
void forEvenSample(size_t count, size_t most, const Visit& visit) {
  const size_t taken = std::min(count, most);
  for (size_t i = 0; i < taken; ++i)
    visit(i * count / taken, static_cast<double>(count) / static_cast<double>(taken));
}

/// Lit by the studio rig, such a colour is close to the default backdrop.
bool isDarkGrey(const vec3& color) {
  return largest(color) < 0.38F && largest(color) + largest(-color) < 0.12F;
}

class DarkShare {
 public:
  void add(const Instance& instance, const std::vector<Surface>& surfaces, const dmat3& toWorld,
           double weight) {
    const Mesh& mesh = *instance.mesh;
    if (mesh.gaussians) all_ = HUGE_VAL;
    forEvenSample(mesh.primitives.size(), 64, [&](size_t index, double primitives) {
      const Primitive& primitive = mesh.primitives[index];
      const Material& material = surfaces[primitive.material].material;
      const bool hasColors = material.hasVertexColorsOn(mesh);
      const Texture& map = material.map("diffuse");
      const vec3 color = material.diffuseOf(hasColors) * (map ? map.image->brightColor() : vec3(1));
      const bool isDull = largest(material.color("emissive")) * material.number("emissiveStrength") < 0.1F &&
                          material.color("sheenColor") == vec3(0) && !surfaces[primitive.material].shader &&
                          metallicRoughnessOf(material, color).base == color;
      const double opacity = material.alphaMode == AlphaMode::Opaque ? 1 : material.number("opacity");
      forEvenSample(primitive.count(), 32, [&](size_t face, double faces) {
        const uint32_t* corners = &primitive.indices[face * static_cast<size_t>(primitive.topology)];
        const auto side = [&](int i) {
          return toWorld * dvec3(mesh.positions[corners[i]] - mesh.positions[corners[0]]);
        };
        // Points and lines count only where there are no faces.
        const double area =
            opacity * weight * primitives * faces *
            (primitive.topology == Topology::Triangles ? glm::length(glm::cross(side(1), side(2))) : 1e-100);
        all_ += area;
        if (isDull && isDarkGrey(hasColors ? color * vec3(mesh.colors[corners[0]]) : color)) dark_ += area;
      });
    });
  }

  bool isMost() const { return dark_ > all_ * 0.6; }

 private:
  double all_ = 0;
  double dark_ = 0;
};

}  // namespace

bool isMostlyDark(const Scene& scene) {
  const std::vector<dmat4> poses = objectPoses(scene, 0);
  DarkShare share;
  forEvenSample(scene.objects.size(), 64, [&](size_t index, double objects) {
    const Object& object = scene.objects[index];
    if (!object.isDrawn()) return;
    const std::vector<Surface> surfaces = surfacesOf(scene, object, object.model->rest, 0);
    const std::vector<Instance>& instances = object.model->rest.instances;
    const dmat3 toWorld(poses[index] * object.modelToObject);
    forEvenSample(instances.size(), 64, [&](size_t i, double uses) {
      share.add(instances[i], surfaces, toWorld * dmat3(instances[i].toModel), objects * uses);
    });
  });
  return share.isMost();
}

}  // namespace headlight
