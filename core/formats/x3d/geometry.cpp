#include "core/formats/x3d/geometry.h"

#include "core/base/text/strings.h"
#include "core/mesh/corner_welder.h"
#include "core/mesh/primitive_builder.h"
#include "core/model/shapes.h"

namespace headlight::x3d {
namespace {

/// The built-in shapes lie as X3D's do, but are 1 wide, or have radius 1.
std::optional<Mesh> readPrimitive(const Nodes& nodes, pugi::xml_node node) {
  const std::string_view kind = node.name();
  if (kind != "Box" && kind != "Sphere" && kind != "Cylinder" && kind != "Cone") return std::nullopt;
  const double radius = nodes.number(node, kind == "Cone" ? "bottomRadius" : "radius", 1);
  const dvec3 size = kind == "Box"      ? dvec3(nodes.vector(node, "size", dvec4(2)))
                     : kind == "Sphere" ? dvec3(radius)
                                        : dvec3(2 * radius, nodes.number(node, "height", 2), 2 * radius);
  Mesh mesh = *makeShape(lowered(kind), kind == "Box" ? 1 : 48).meshes[0].mesh;
  for (vec3& position : mesh.positions) position *= size;
  for (vec3& normal : mesh.normals) normal = normalMatrix(dmat3(scaling(size))) * dvec3(normal);
  mesh.primitives[0].keepFaces([&](std::span<uint32_t> corners) {
    const auto liesAt = [&](float y) {
      return std::ranges::all_of(corners, [&](uint32_t i) { return mesh.positions[i].y == y; });
    };
    const auto top = static_cast<float>(size.y / 2);
    return flag(node, liesAt(top) ? "top" : liesAt(-top) ? "bottom" : "side", true);
  });
  return mesh;
}

/// A corner of a face or a line: its place in the list of indices, the point there, and the face's number.
struct IndexedCorner {
  size_t place;
  double point;
  size_t face;
};

/// Colours, normals or texture coordinates, with the indices that pick among them.
struct ValueList {
  std::vector<double> values;
  size_t width = 3;
  std::vector<double> indices;
  bool isPerVertex = true;

  std::optional<vec4> at(const IndexedCorner& corner) const {
    const size_t place = isPerVertex ? corner.place : corner.face;
    const double index = place < indices.size() ? indices[place]
                         : isPerVertex          ? corner.point
                                                : static_cast<double>(corner.face);
    if (!isIndexInto(index, values.size() / width)) return std::nullopt;
    vec4 value(1);
    for (size_t i = 0; i < width; ++i)
      value[static_cast<int>(i)] = static_cast<float>(values[static_cast<size_t>(index) * width + i]);
    return value;
  }
};

/// Face sets, triangle and quad sets, strips, fans, line sets, point sets and elevation grids.
class SetReader {
 public:
  SetReader(const Nodes& nodes, pugi::xml_node node) : nodes_(nodes), node_(node), kind_(node.name()) {}

  Mesh read(bool isTextured) {
    const std::vector<double> indices = is("ElevationGrid") ? readGrid() : readIndices();
    readAttributes();
    if (isTextured && uvs_.values.empty()) projectUvs();
    CornerWelder welder(points_);
    std::vector<uint32_t> run;
    const size_t runLength = is("TriangleSet") ? 3 : is("QuadSet") ? 4 : is("PointSet") ? 1 : 0;
    size_t face = 0;
    for (size_t place = 0; place <= indices.size(); ++place) {
      const bool isEnd = place == indices.size() || indices[place] == -1;
      if (!isEnd) run.push_back(welder.vertexFor(cornerAt({place, indices[place], face})));
      if (run.empty() || (!isEnd && run.size() != runLength)) continue;
      addRun(run);
      run.clear();
      ++face;
    }
    Mesh mesh = welder.take();
    if (is("FaceSet") || is("ElevationGrid"))
      mesh.creaseDegrees = std::max(glm::degrees(nodes_.number(node_, "creaseAngle", 0)), 0.0);
    primitives_.finish(mesh);
    return mesh;
  }

 private:
  bool is(std::string_view ending) const { return kind_.ends_with(ending); }

  /// Gives the indices as an indexed set has them, with −1 after each run.
  std::vector<double> readIndices() {
    const std::vector<double> values = nodes_.numbers(nodes_.child(node_, "Coordinate"), "point");
    for (size_t i = 0; i + 2 < values.size(); i += 3)
      points_.emplace_back(values[i], values[i + 1], values[i + 2]);
    if (kind_.starts_with("Indexed"))
      return nodes_.numbers(node_, is("FaceSet") || is("LineSet") ? "coordIndex" : "index");
    std::vector<double> counts = nodes_.numbers(node_, is("LineSet")  ? "vertexCount"
                                                       : is("FanSet") ? "fanCount"
                                                                      : "stripCount");
    if (counts.empty()) counts = {static_cast<double>(points_.size())};
    std::vector<double> indices;
    size_t next = 0;
    for (const double count : counts) {
      for (size_t i = 0; static_cast<double>(i) < count && next < points_.size(); ++i)
        indices.push_back(static_cast<double>(next++));
      indices.push_back(-1);
    }
    return indices;
  }

  std::vector<double> readGrid() {
    const std::vector<double> heights = nodes_.numbers(node_, "height");
    const dvec2 size{nodes_.number(node_, "xDimension", 0), nodes_.number(node_, "zDimension", 0)};
    if (size.x < 2 || size.y < 2) return {};
    if (size.x * size.y > static_cast<double>(heights.size()))
      throw InputError(nodes_.at(node_), "the grid has {} heights for {} by {} points; correct it",
                       heights.size(), size.x, size.y);
    const dvec2 spacing{nodes_.number(node_, "xSpacing", 1), nodes_.number(node_, "zSpacing", 1)};
    const auto columns = static_cast<size_t>(size.x);
    std::vector<double> indices;
    for (size_t i = 0; i < columns * static_cast<size_t>(size.y); ++i) {
      const dvec2 cell(i % columns, i / columns);
      points_.emplace_back(cell.x * spacing.x, heights[i], cell.y * spacing.y);
      if (cell.x == 0 || cell.y == 0) continue;
      for (const size_t corner : {i - columns - 1, i - 1, i, i - columns})
        indices.push_back(static_cast<double>(corner));
      indices.push_back(-1);
    }
    return indices;
  }

  void readAttributes() {
    const pugi::xml_node colors = nodes_.child(node_, "Color");
    colors_.values = nodes_.numbers(colors, "color");
    colors_.width = std::string_view(colors.name()) == "ColorRGBA" ? 4 : 3;
    colors_.indices = nodes_.numbers(node_, "colorIndex");
    colors_.isPerVertex = flag(node_, "colorPerVertex", true);
    normals_.values = nodes_.numbers(nodes_.child(node_, "Normal"), "vector");
    normals_.indices = nodes_.numbers(node_, "normalIndex");
    normals_.isPerVertex = flag(node_, "normalPerVertex", true);
    uvs_.values = nodes_.numbers(nodes_.child(node_, "TextureCoordinate"), "point");
    uvs_.width = 2;
    uvs_.indices = nodes_.numbers(node_, "texCoordIndex");
  }

  /// The default mapping: s runs from 0 to 1 along the longest side of the bounds, and t at that scale along
  /// the next.
  void projectUvs() {
    Bounds box;
    for (const dvec3& point : points_) box.add(point);
    const dvec3 size = glm::abs(box.size());
    std::array axes = {0, 1, 2};
    if (isFinite(size))
      std::stable_sort(axes.begin(), axes.end(), [&](int a, int b) { return size[a] > size[b]; });
    uvs_.indices.clear();
    for (const dvec3& point : points_) {
      const dvec3 share = (point - box.min) / (is("ElevationGrid") ? size : dvec3(largest(size)));
      uvs_.values.insert(uvs_.values.end(), {share[is("ElevationGrid") ? 0 : axes[0]],
                                             share[is("ElevationGrid") ? 2 : axes[1]]});
    }
  }

  Corner cornerAt(const IndexedCorner& at) const {
    if (!isIndexInto(at.point, points_.size()))
      throw badVertexIndex(nodes_.at(node_), at.point, points_.size());
    Corner corner{.point = static_cast<uint32_t>(at.point), .color = colors_.at(at)};
    if (const std::optional<vec4> normal = normals_.at(at)) corner.normal = vec3(*normal);
    if (const std::optional<vec4> uv = uvs_.at(at)) corner.uv = vec2(*uv);
    return corner;
  }

  void addFace(std::vector<uint32_t> corners) {
    if (!flag(node_, "ccw", true)) std::reverse(corners.begin(), corners.end());
    if (corners.size() >= 3) primitives_.addPolygon(corners);
  }

  void addRun(const std::vector<uint32_t>& run) {
    if (is("LineSet") || is("PointSet")) return primitives_.addPolyline(run);
    if (!is("StripSet") && !is("FanSet")) return addFace(run);
    for (size_t i = 2; i < run.size(); ++i)
      addFace(is("FanSet") ? std::vector{run[0], run[i - 1], run[i]}
                           : std::vector{run[i - 2 + i % 2], run[i - 1 - i % 2], run[i]});
  }

  const Nodes& nodes_;
  pugi::xml_node node_;
  std::string_view kind_;
  std::vector<dvec3> points_;
  ValueList colors_, normals_, uvs_;
  PrimitiveBuilder primitives_;
};

}  // namespace

std::optional<Mesh> readGeometry(const Nodes& nodes, pugi::xml_node node, bool isTextured) {
  std::string_view kind = node.name();
  if (kind.starts_with("Indexed")) kind.remove_prefix(7);
  if (isOneOf(kind,
              "FaceSet TriangleSet QuadSet TriangleStripSet TriangleFanSet LineSet PointSet ElevationGrid"))
    return SetReader(nodes, node).read(isTextured);
  return readPrimitive(nodes, node);
}

}  // namespace headlight::x3d
