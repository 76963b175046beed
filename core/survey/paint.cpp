#include "core/survey/paint.h"

#include <glm/mat3x2.hpp>
#include <glm/mat3x4.hpp>

#include "core/geometry/triangle_soup.h"
#include "core/image/texture/mipmaps.h"

namespace headlight {
namespace {

/// Textures are blurred to this share of a cell, so that the samples miss no texel and rounding moves no
/// mean.
constexpr double blurWidth = 1.0 / 8;

/// An image with its mipmaps, in levels of 255.
class Pyramid {
 public:
  explicit Pyramid(const TextureImage& image) : firstLevel_(firstLevelWithin(image.size(), 2048)) {
    forEachMipmapBand(image, Filtering::AsStored, [&](int level, int top, std::span<const Pixel> rows) {
      if (level < firstLevel_) return;
      const auto index = static_cast<size_t>(level - firstLevel_);
      levels_.resize(std::max(levels_.size(), index + 1));
      if (top == 0) levels_[index] = Image(mipmapSize(image.size(), level), true);
      std::copy(rows.begin(), rows.end(), levels_[index].row(top));
    });
  }

  /// Filters trilinearly, over about that many of the image's own texels.
  vec4 at(const dvec2& uv, double texels, const Sampler& sampler) const {
    const double level =
        std::clamp(std::log2(texels) - firstLevel_, 0.0, static_cast<double>(levels_.size() - 1));
    const auto finer = static_cast<size_t>(level);
    const auto share = static_cast<float>(level - std::floor(level));
    const vec4 fine = bilinear(levels_[finer], uv, sampler);
    return share > 0 ? glm::mix(fine, bilinear(levels_[finer + 1], uv, sampler), share) : fine;
  }

 private:
  static vec4 bilinear(const Image& image, const dvec2& uv, const Sampler& sampler) {
    if (sampler.isInBorder(uv)) return vec4(0);
    const dvec2 place = glm::clamp(dvec2(uv.x, 1 - uv.y) * dvec2(image.size()) - 0.5, -1e9, 1e9);
    const ivec2 corner = glm::floor(place);
    const vec2 share = place - dvec2(corner);
    const int left = wrapped(corner.x, image.width, sampler.wrapU);
    const int right = wrapped(corner.x + 1, image.width, sampler.wrapU);
    const auto along = [&](int y) {
      const Pixel* row = image.row(wrapped(y, image.height, sampler.wrapV));
      return glm::mix(vec4(row[left]), vec4(row[right]), share.x);
    };
    return glm::mix(along(corner.y), along(corner.y + 1), share.y);
  }

  int firstLevel_;
  std::vector<Image> levels_;
};

/// How many texels lie along one unit of length on the triangle.
double texelDensity(const Triangle& triangle, const std::array<dvec2, 3>& uvs, const dvec2& imageSize) {
  const dvec2 alongFirst = (uvs[1] - uvs[0]) * imageSize;
  const dvec2 alongSecond = (uvs[2] - uvs[0]) * imageSize;
  const dvec3 first = triangle.corners[1] - triangle.corners[0];
  const dvec3 second = triangle.corners[2] - triangle.corners[0];
  const auto gradient = [&](int axis) {
    return glm::length(second * alongFirst[axis] - first * alongSecond[axis]);
  };
  const double density = std::max(gradient(0), gradient(1)) / (2 * triangle.area());
  return std::isfinite(density) ? density : 0;
}

/// Adds up samples under a tent round each node, which keeps a mean steady when a face slides over a cell's
/// border.
class Painter {
 public:
  explicit Painter(const PaintGrid& grid) : grid_(grid), sums_(PaintGrid::nodes) {}

  void add(const Coat& coat) {
    const Mesh& mesh = *coat.mesh;
    const auto count =
        static_cast<size_t>(coat.primitive != nullptr ? coat.primitive->topology : Topology::Points);
    const size_t end = coat.primitive != nullptr ? coat.primitive->indices.size() : mesh.positions.size();
    const dmat4 toGrid = scaling(dvec3(1 / grid_.cellSize())) * translation(-grid_.origin()) * coat.toWorld;
    for (size_t first = 0; first < end; first += count) {
      std::array<size_t, 3> vertices{};
      Triangle triangle;
      for (size_t i = 0; i < 3; ++i) {
        const size_t index = first + std::min(i, count - 1);
        vertices[i] = coat.primitive != nullptr ? coat.primitive->indices[index] : index;
        // A model that has grown out of the grid fails by its shape, and must not take long to paint.
        triangle.corners[i] =
            glm::clamp(transformPoint(toGrid, mesh.positions[vertices[i]]), 0.0, PaintGrid::side - 1.001);
      }
      // Lines and points count as strokes of the blur's width.
      const double area =
          count == 3 ? triangle.area() : blurWidth * std::max(blurWidth, largest(triangle.edgeLengths()));
      if (coat.map) {
        addTextured(coat, triangle, vertices, area);
        continue;
      }
      const glm::mat3x4 values((*coat.values)[vertices[0]], (*coat.values)[vertices[1]],
                               (*coat.values)[vertices[2]]);
      addSamples(triangle, area, blurWidth,
                 [&](const dvec3& weights) { return values * vec3(weights) * 255.0F; });
    }
  }

  std::map<int, Paint::Node> nodes() const {
    std::map<int, Paint::Node> nodes;
    for (size_t i = 0; i < sums_.size(); ++i) {
      const Sum& sum = sums_[i];
      if (sum.weight > 0)
        nodes[static_cast<int>(i)] = {sum.value / sum.weight, static_cast<float>(sum.weight), sum.isNearest};
    }
    return nodes;
  }

 private:
  struct Sum {
    dvec4 value{0};
    double weight = 0;
    bool isNearest = false;
  };

  void addTextured(const Coat& coat, const Triangle& triangle, const std::array<size_t, 3>& vertices,
                   double area) {
    const Texture& map = coat.map;
    const Pyramid& pyramid = pyramids_.try_emplace(map.image.get(), *map.image).first->second;
    const std::vector<vec2>& set =
        map.uvSet != 0 && !coat.mesh->secondUvs.empty() ? coat.mesh->secondUvs : coat.mesh->uvs;
    std::array<dvec2, 3> uvs{};
    for (size_t i = 0; i < 3; ++i) uvs[i] = dmat3(map.uvTransform) * dvec3(set[vertices[i]], 1);
    const double texels = blurWidth * texelDensity(triangle, uvs, map.image->size());
    const double spacing = blurWidth / 2 / std::clamp(texels, 0.5, 1.0);
    addSamples(triangle, area, spacing, [&](const dvec3& weights) {
      const vec4 texel = pyramid.at(glm::dmat3x2(uvs[0], uvs[1], uvs[2]) * weights, texels, map.sampler);
      return coat.channels == 1   ? vec4(texel[map.channel], 255, 255, 255)
             : coat.channels == 3 ? vec4(vec3(texel), 255)
                                  : texel;
    });
  }

  template <typename Value>
  void addSamples(const Triangle& triangle, double area, double spacing, const Value& valueAt) {
    if (area == 0) return;
    triangle.forEachSample(spacing, [&](const dvec3& weights, double share) {
      const dvec3 place = triangle.at(weights);
      const dvec4 value = valueAt(weights);
      const glm::ivec3 low(place);
      const std::array tent = {1.0 - (place - dvec3(low)), place - dvec3(low)};
      for (size_t i = 0; i < 8; ++i) {
        const double weight = tent[i & 1].x * tent[i >> 1 & 1].y * tent[i >> 2].z * share * area;
        Sum& sum = sumAt(low + glm::ivec3(i & 1, i >> 1 & 1, i >> 2));
        sum.value += value * weight;
        sum.weight += weight;
      }
      sumAt(place + 0.5).isNearest = true;
    });
  }

  Sum& sumAt(const glm::ivec3& node) {
    return sums_[static_cast<size_t>(node.x) +
                 PaintGrid::side * indexIn(ivec2(PaintGrid::side), {node.y, node.z})];
  }

  const PaintGrid& grid_;
  std::vector<Sum> sums_;
  std::map<const TextureImage*, Pyramid> pyramids_;
};

}  // namespace

Paint paintOf(const std::vector<Coat>& coats, const PaintGrid& grid) {
  Paint paint;
  if (!(grid.cellSize() > 0)) return paint;
  Painter painter(grid);
  for (const Coat& coat : coats) {
    painter.add(coat);
    paint.channels = std::max(paint.channels, coat.channels);
  }
  paint.nodes = painter.nodes();
  return paint;
}

PaintChange paintChange(const Paint& before, const Paint& now, const PaintGrid& grid, double shift) {
  const int channels = std::min(before.channels, now.channels);
  vec4 least(255);
  vec4 most(0);
  for (const auto& [index, node] : before.nodes) {
    least = glm::min(least, node.mean);
    most = glm::max(most, node.mean);
  }
  PaintChange change;
  for (const auto& [index, old] : before.nodes) {
    const auto found = now.nodes.find(index);
    if (!old.isOnSurface || found == now.nodes.end()) continue;
    const Paint::Node& node = found->second;
    // The mean over a scrap of surface rests on few samples, so it counts for less.
    const double trust = node.weight / (node.weight + 2 * blurWidth * blurWidth);
    for (int i = 0; i < channels; ++i) {
      const double levels =
          std::abs(node.mean[i] - old.mean[i]) * trust - (most[i] - least[i]) * shift / grid.cellSize();
      if (levels > change.levels) change = {levels, grid.placeOf(index)};
    }
  }
  return change;
}

}  // namespace headlight
