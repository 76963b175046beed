#include "core/render/splats/projection.h"

#include "core/base/parallel.h"
#include "core/base/vectorised.h"
#include "core/mesh/gaussians.h"

namespace headlight {
namespace {

/// The real spherical harmonics of degrees 1 to 3, with the Condon–Shortley phase.
std::array<float, 15> harmonicsTowards(Float4 direction) {
  const float x = direction[0];
  const float y = direction[1];
  const float z = direction[2];
  const float xx = x * x;
  const float yy = y * y;
  const float zz = z * z;
  return {-0.48860251F * y,
          0.48860251F * z,
          -0.48860251F * x,
          1.09254843F * x * y,
          -1.09254843F * y * z,
          0.31539157F * (2 * zz - xx - yy),
          -1.09254843F * x * z,
          0.54627422F * (xx - yy),
          -0.59004359F * y * (3 * xx - yy),
          2.89061144F * x * y * z,
          -0.45704580F * y * (4 * zz - xx - yy),
          0.37317633F * z * (2 * zz - 3 * xx - 3 * yy),
          -0.45704580F * x * (4 * zz - xx - yy),
          1.44530572F * z * (xx - yy),
          -0.59004359F * x * (xx - 3 * yy)};
}

/// Training never sees what is within 0.2 units of a camera, so anything may hang there. For a small cloud,
/// that is cut down to a share of its size.
double nearestSplatDepth(const Draw& draw, const dmat4& meshToView) {
  const double scale = std::cbrt(std::abs(glm::determinant(dmat3(meshToView))));
  return std::min(0.2, largest(draw.extent().bounds.size()) / 100) * scale;
}

class SplatProjector {
 public:
  SplatProjector(const Draw& draw, const View& view, double oversampling)
      : gaussians_(*draw.mesh->gaussians),
        positions_(draw.mesh->positions),
        isOrthographic_(view.lens().isOrthographic),
        focalLength_(view.lens().focalLength),
        principalPoint_(view.lens().principalPoint),
        size_(view.lens().size),
        filter_(static_cast<float>(0.3 * oversampling * oversampling)) {
    const dmat4 meshToView = view.worldToView() * draw.toWorld;
    toCamera_ = Matrix4(mat4(scaling({1, -1, -1}) * meshToView));
    if (glm::determinant(meshToView) != 0) {
      const dmat4 viewToMesh = glm::inverse(meshToView);
      eye_ = toLanes(isOrthographic_ ? glm::normalize(viewToMesh[2]) : viewToMesh[3]);
    }
    const double near = view.camera().near / view.worldUnitsPerViewUnit();
    near_ = static_cast<float>(isOrthographic_ ? near : std::max(near, nearestSplatDepth(draw, meshToView)));
    far_ = static_cast<float>(view.camera().far / view.worldUnitsPerViewUnit());
  }

  [[gnu::flatten]] ScreenSplat project(size_t index) const {
    constexpr ScreenSplat unseen{.first = {1, 1}, .last = {0, 0}};
    const Gaussian& splat = gaussians_.splats[index];
    const Float4 centre = toCamera_.point(positions_[index]);
    if (!(centre[2] > near_ && centre[2] < far_)) return unseen;
    const vec2 scale = isOrthographic_ ? focalLength_ : focalLength_ / centre[2];
    const vec2 pixel = principalPoint_ + scale * vec2(centre[0], centre[1]);

    // The projection's Jacobian is taken no farther out than 1.3 times the field of view.
    const vec2 slope =
        isOrthographic_ ? vec2(0)
                        : (glm::clamp(pixel, size_ * -0.15F, size_ * 1.15F) - principalPoint_) / focalLength_;
    const std::array axes = {toCamera_.direction(splat.axes[0]), toCamera_.direction(splat.axes[1]),
                             toCamera_.direction(splat.axes[2]), Float4{}};
    const auto [x, y, z, unused] = transposed<4>(axes.data());
    const Float4 across = (x - z * slope.x) * scale.x;
    const Float4 down = (y - z * slope.y) * scale.y;
    const vec2 variance(dot(across, across), dot(down, down));
    // Found from the cross product, the determinant of a long thin splat does not cancel to noise.
    const Float4 normal = cross(across, down);
    const float area = dot(normal, normal);
    const float determinant = area + filter_ * (variance.x + variance.y + filter_);

    const float logOpacity =
        std::log2(gaussians_.isAntialiased ? splat.opacity * std::sqrt(area / determinant) : splat.opacity);
    constexpr float halfLog2e = std::numbers::log2e_v<float> / 2;
    const vec2 reach = glm::sqrt((variance + filter_) * ((logOpacity - leastLogAlpha) / halfLog2e));
    const vec2 first = glm::max(pixel - reach + 0.5F, 0.0F);
    const vec2 last = glm::min(pixel + reach - 0.5F, size_ - 1.0F);
    if (!(first.x < size_.x && first.y < size_.y && last.x >= 0 && last.y >= 0 && isFinite(reach) &&
          std::isfinite(determinant)))
      return unseen;
    return {.centre = pixel,
            .conic = vec3(variance.y + filter_, -2 * dot(across, down), variance.x + filter_) *
                     (-halfLog2e / determinant),
            .logOpacity = logOpacity,
            .color = colorOf(index),
            .depth = centre[2],
            .first = first,
            .last = last};
  }

 private:
  vec3 colorOf(size_t index) const {
    Float4 color = toLanes(vec4(gaussians_.splats[index].color, 0));
    if (const size_t count = gaussians_.harmonicCount; count > 0) {
      const Float4 centre = isOrthographic_ ? Float4{} : toLanes(vec4(positions_[index], 0));
      const std::array<float, 15> harmonics = harmonicsTowards(unit(centre - eye_));
      for (size_t i = 0; i < count; ++i) {
        VectorOf<BFloat16, 4>::Type halves;
        loadLanes(halves, &gaussians_.harmonics[(index * count + i) * 3]);
        color += std::bit_cast<Float4>(__builtin_convertvector(halves, Int4) << 16) * harmonics[i];
      }
    }
    color = least(greatest(color, Float4{}), Float4{} + 1e4F);
    return {color[0], color[1], color[2]};
  }

  const Gaussians& gaussians_;
  const std::vector<vec3>& positions_;
  bool isOrthographic_;
  vec2 focalLength_;
  vec2 principalPoint_;
  vec2 size_;
  /// The variance that is added on the screen.
  float filter_;
  /// The camera's space here has +Y down and +Z ahead.
  Matrix4 toCamera_;
  /// In the mesh's space: where the camera is, or the way to an orthographic one.
  Float4 eye_{};
  float near_ = 0;
  float far_ = 0;
};

}  // namespace

void projectSplats(const Draw& draw, const View& view, double oversampling, ScreenSplat* out) {
  const SplatProjector projector(draw, view, oversampling);
  parallelBatches(draw.mesh->splatCount(), 1 << 13, [&](size_t first, size_t end) {
    for (size_t i = first; i < end; ++i) out[i] = projector.project(i);
  });
}

}  // namespace headlight
