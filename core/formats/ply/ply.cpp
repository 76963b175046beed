// PLY: vertices, faces, triangle strips and edges, with colours and texture coordinates on either.
#include <array>

#include "core/base/text/text.h"
#include "core/formats/exporters.h"
#include "core/formats/ply/ply_values.h"
#include "core/formats/ply/splat_ply.h"
#include "core/formats/up_axis.h"
#include "core/formats/vertex_colors.h"
#include "core/mesh/primitive_builder.h"

namespace headlight {
namespace {

enum Role : size_t {
  X,
  Y,
  Z,
  Nx,
  Ny,
  Nz,
  U,
  V,
  Red,
  Green,
  Blue,
  Alpha,
  PackedColor,
  From,
  To,
  TextureNumber,
  Corners,
  CornerUvs,
  Unused
};

Role roleOf(const PlyProperty& property) {
  // The names are in the order of Role.
  constexpr std::array<std::string_view, Unused> names = {
      "x",
      "y",
      "z",
      "nx normal_x",
      "ny normal_y",
      "nz normal_z",
      "u s texture_u texture_s",
      "v t texture_v texture_t",
      "red r diffuse_red scalar_red color_r f_dc_0",
      "green g diffuse_green scalar_green color_g f_dc_1",
      "blue b diffuse_blue scalar_blue color_b f_dc_2",
      "alpha a diffuse_alpha",
      "rgb rgba",
      "vertex1",
      "vertex2",
      "texnumber",
      "vertex_indices vertex_index vertex_indexes indices",
      "texcoord texcoords"};
  for (size_t role = 0; role < names.size(); ++role) {
    const bool isList = role >= Corners;
    if (isList == property.lengthType.has_value() && isOneOf(property.name, names[role]))
      return static_cast<Role>(role);
  }
  return Unused;
}

/// Reads an element's rows, and keeps the values that have a role.
template <typename Values>
class Rows {
 public:
  Rows(const PlyElement& element, Values& values) : element_(element), values_(values) {
    for (const PlyProperty& property : element.properties) {
      // Further attributes come last, and may have any name, such as "b".
      roles_.push_back(properties_[roleOf(property)] == nullptr ? roleOf(property) : Unused);
      properties_[roles_.back()] = &property;
    }
    scalars[Alpha] = -1;
  }

  const PlyProperty* property(Role role) const { return properties_[role]; }

  void next() {
    values_.beginRow();
    for (size_t i = 0; i < roles_.size(); ++i) {
      const PlyProperty& property = element_.properties[i];
      if (!property.lengthType) {
        scalars[roles_[i]] = values_.next(property.type);
        continue;
      }
      std::vector<double>& list = roles_[i] == Corners     ? corners
                                  : roles_[i] == CornerUvs ? cornerUvs
                                                           : unused_;
      list.clear();
      const double length = values_.next(*property.lengthType);
      while (static_cast<double>(list.size()) < length) list.push_back(values_.next(property.type));
    }
  }

  vec4 color() const { return {scalars[Red], scalars[Green], scalars[Blue], scalars[Alpha]}; }

  /// Bytes run to 255, and a Gaussian splat's first harmonic is centred on grey. For the rest, the values
  /// tell.
  void normalize(std::vector<vec4>& colors) const {
    const bool isSplat = property(Red) != nullptr && property(Red)->name == "f_dc_0";
    const bool isBytes = property(Red) != nullptr && property(Red)->type == PlyType::Uint8;
    for (vec4& color : colors) {
      if (isSplat) color = vec4(glm::clamp(colorOfHarmonic(color), 0.0F, 1.0F), 1);
      if (isBytes) color = vec4(vec3(color) / 255.0F, color.a);
    }
    normalizeColorRange(colors);
  }

  std::array<double, Unused + 1> scalars{};
  std::vector<double> corners;
  std::vector<double> cornerUvs;

 private:
  const PlyElement& element_;
  Values& values_;
  std::vector<Role> roles_;
  std::array<const PlyProperty*, Unused + 1> properties_{};
  std::vector<double> unused_;
};

template <typename Values>
class PlyReader {
 public:
  PlyReader(const PlyHeader& header, const ModelSource& source)
      : header_(header), source_(source), values_(header, source) {
    for (const PlyElement& element : header.elements) {
      if (element.name == "vertex" && vertices_ == nullptr && !element.properties.empty())
        vertices_ = &element;
    }
    if (vertices_ == nullptr)
      throw InputError(source.at(), "there is no 'element vertex'; export it again with its geometry");
  }

  Model read() {
    for (const PlyElement& element : header_.elements) {
      if (!element.properties.empty()) readElement(element);
    }
    warnOfUncountedRows(header_, values_, source_);
    std::vector<Material> materials(std::max<size_t>(1, header_.textures.size()));
    for (size_t i = 0; i < header_.textures.size(); ++i) {
      const auto& [name, where] = header_.textures[i];
      materials[i].setMap("diffuse", source_.assets.texture(source_.folder(), name, where));
    }
    applyFaceAttributes();
    if (materials[0].map("diffuse") && !mesh_.uvs.empty())
      mesh_.colors.clear();  // The colours repeat the texture.
    if (!hasPrimitives_) addFinitePoints();
    primitives_.finish(mesh_);
    Model model = Model::of(std::move(mesh_), std::move(materials));
    model.isFlatWithoutNormals = exporterOf(header_.comments).isFlatWithoutNormals;
    model.up = statedUpAxis(header_.comments, source_, ".ply");
    return model;
  }

 private:
  /// A face with a colour or texture coordinates of its own needs its own vertices, which may not be read
  /// yet.
  struct WaitingFace {
    size_t end;
    uint32_t material;
  };

  void readElement(const PlyElement& element) {
    Rows<Values> rows(element, values_);
    if (&element == vertices_) return readVertices(rows);
    const bool isFaces =
        element.name != "tristrips" && element.name != "range_grid" && rows.property(Corners) != nullptr;
    // A writer that streams may never come back to fill in the count.
    const bool isUncounted =
        isFaces && &element == &header_.elements.back() && element.count == 0 && values_.hasMore();
    if (isUncounted)
      source_.log().note(source_.at(), "the header counts no faces, but those that follow were read");
    if (isFaces && element.name == "face" && element.count > 0)
      primitives_.triangles().reserve(element.count * 3);
    for (size_t i = isFaces ? readPlainTriangles(element) : 0;
         isUncounted ? values_.hasMore() : i < element.count; ++i) {
      rows.next();
      if (isFaces) {
        addFace(rows);
      } else if (element.name == "tristrips") {
        addStrips(rows.corners);
      } else if (rows.property(From) != nullptr && rows.property(To) != nullptr) {
        primitives_.addPolyline(std::array{index(rows.scalars[From]), index(rows.scalars[To])});
        hasPrimitives_ = true;
      }
    }
    if (isFaces) rows.normalize(faceColors_);
  }

  /// Reads the leading rows of a binary file that are plain triangles, and returns their number.
  size_t readPlainTriangles(const PlyElement& faces) {
    if constexpr (std::is_same_v<Values, PlyBinaryValues>) {
      const PlyProperty& list = faces.properties[0];
      const bool isPlain = faces.properties.size() == 1 && list.lengthType == PlyType::Uint8 &&
                           (list.type == PlyType::Int32 || list.type == PlyType::Uint32);
      if (!isPlain || faces.count == 0) return 0;
      std::vector<uint32_t>& indices = primitives_.triangles();
      const size_t before = indices.size();
      values_.takePlainTriangles(faces.count, vertices_->count, indices);
      hasPrimitives_ = hasPrimitives_ || !indices.empty();
      return (indices.size() - before) / 3;
    }
    return 0;
  }

  [[gnu::flatten]] void readVertices(Rows<Values>& rows) {
    if (rows.property(X) == nullptr || rows.property(Y) == nullptr)
      throw InputError(source_.at(), "the vertices have no x and y; export it again");
    const bool isSingle = header_.byteOrder && rows.property(X)->type == PlyType::Float32;
    std::vector<dvec3> precise;
    mesh_.positions.reserve(vertices_->count);
    for (size_t i = 0; i < vertices_->count; ++i) {
      rows.next();
      const auto& v = rows.scalars;
      if (isSingle) mesh_.positions.emplace_back(v[X], v[Y], v[Z]);
      if (!isSingle) precise.emplace_back(v[X], v[Y], v[Z]);
      if (rows.property(Nx) != nullptr) mesh_.normals.emplace_back(v[Nx], v[Ny], v[Nz]);
      if (rows.property(U) != nullptr) mesh_.uvs.emplace_back(v[U], v[V]);
      if (rows.property(Red) != nullptr) {
        mesh_.colors.push_back(rows.color());
      } else if (const PlyProperty* packed = rows.property(PackedColor)) {
        mesh_.colors.push_back(unpackColor(v[PackedColor], packed->type == PlyType::Float32));
      }
    }
    if (!isSingle) mesh_.setPositions(precise);
    rows.normalize(mesh_.colors);
  }

  uint32_t index(double value) const {
    if (!isIndexInto(value, vertices_->count)) refuseIndex(value);
    return static_cast<uint32_t>(value);
  }

  [[noreturn]] void refuseIndex(double value) const {
    throw badVertexIndex(values_.here(), value, vertices_->count);
  }

  void addFace(const Rows<Values>& rows) {
    hasPrimitives_ = hasPrimitives_ || !rows.corners.empty();
    const bool waits = rows.property(Red) != nullptr || rows.property(CornerUvs) != nullptr;
    polygon_.clear();
    for (const double corner : rows.corners) polygon_.push_back(index(corner));
    if (!waits) return primitives_.addPolygon(polygon_);

    waitingCorners_.insert(waitingCorners_.end(), polygon_.begin(), polygon_.end());
    const double texture = rows.scalars[TextureNumber];
    waiting_.push_back(
        {waitingCorners_.size(), texture > 0 && texture < static_cast<double>(header_.textures.size())
                                     ? static_cast<uint32_t>(texture)
                                     : 0});
    if (rows.property(Red) != nullptr) faceColors_.push_back(rows.color());
    if (rows.cornerUvs.size() != polygon_.size() * 2) return;
    cornerUvs_.resize(waitingCorners_.size() - polygon_.size(), vec2(0));
    for (size_t i = 0; i < rows.cornerUvs.size(); i += 2)
      cornerUvs_.emplace_back(rows.cornerUvs[i], rows.cornerUvs[i + 1]);
  }

  /// −1 starts a new strip. Every other triangle of a strip is wound the other way.
  void addStrips(const std::vector<double>& corners) {
    size_t run = 0;
    for (size_t i = 0; i < corners.size(); ++i) {
      run = corners[i] == -1 ? 0 : run + 1;
      if (run < 3) continue;
      primitives_.addPolygon(std::array{index(corners[i - 2 + (run + 1) % 2]),
                                        index(corners[i - 1 - (run + 1) % 2]), index(corners[i])});
      hasPrimitives_ = true;
    }
  }

  void applyFaceAttributes() {
    // Some writers give both kinds of colour and fill the unused one with a constant.
    const auto isConstant = [](const std::vector<vec4>& colors) {
      return std::adjacent_find(colors.begin(), colors.end(), std::not_equal_to()) == colors.end();
    };
    if (!mesh_.colors.empty() && (isConstant(faceColors_) || !isConstant(mesh_.colors))) faceColors_.clear();
    if (!faceColors_.empty()) mesh_.colors.resize(mesh_.positions.size(), vec4(1));
    if (!cornerUvs_.empty()) mesh_.uvs.resize(mesh_.positions.size(), vec2(0));
    for (size_t face = 0, start = 0; face < waiting_.size(); start = waiting_[face++].end) {
      for (size_t i = start; i < waiting_[face].end && (face < faceColors_.size() || i < cornerUvs_.size());
           ++i) {
        waitingCorners_[i] = mesh_.copyVertex(waitingCorners_[i]);
        if (face < faceColors_.size()) mesh_.colors.back() = faceColors_[face];
        if (i < cornerUvs_.size()) mesh_.uvs.back() = cornerUvs_[i];
      }
      primitives_.useMaterial(waiting_[face].material);
      primitives_.addPolygon(std::span(waitingCorners_).subspan(start, waiting_[face].end - start));
    }
  }

  /// Depth cameras write NaN where they saw nothing.
  void addFinitePoints() {
    for (uint32_t i = 0; i < mesh_.positions.size(); ++i) {
      if (isFinite(mesh_.positions[i])) primitives_.addPoint(i);
    }
  }

  const PlyHeader& header_;
  const ModelSource& source_;
  Values values_;
  const PlyElement* vertices_ = nullptr;
  Mesh mesh_;
  PrimitiveBuilder primitives_;
  bool hasPrimitives_ = false;
  std::vector<uint32_t> polygon_;
  std::vector<WaitingFace> waiting_;
  std::vector<uint32_t> waitingCorners_;
  std::vector<vec2> cornerUvs_;
  std::vector<vec4> faceColors_;
};

template <typename Values>
Model readRows(const PlyHeader& header, const ModelSource& source) {
  if (holdsTrainedSplats(header)) return readTrainedSplats(header, source);
  return PlyReader<Values>(header, source).read();
}

/// Rows are nearly always lines, whose faults can then be told by line. The format only asks for white space.
Model readTextRows(PlyHeader header, const ModelSource& source) {
  try {
    return readRows<PlyTextValues>(header, source);
  } catch (const StrictError&) {
    throw;
  } catch (const InputError& byLines) {
    header.rowsRunOn = true;
    try {
      return readRows<PlyTextValues>(header, source);
    } catch (const InputError&) {
      throw InputError(byLines.what());
    }
  }
}

}  // namespace

Model readPly(const ModelSource& source) {
  const std::string start = lowered(source.bytes.substr(0, 1 << 16));
  const size_t format = std::min(start.find("binary_little_endian"), start.find("binary_big_endian"));
  if (format < start.find("end_header")) {
    const PlyHeader header = readPlyHeader(source.bytes, source);
    if (header.byteOrder && holdsCompressedSplats(header)) return readCompressedSplats(header, source);
    if (header.byteOrder) return readRows<PlyBinaryValues>(header, source);
  }
  const Text text(source.bytes, source.at());
  const PlyHeader header = readPlyHeader(text.view(), source);
  if (header.byteOrder)
    throw InputError(source.at(), "this binary file was saved as text, which damaged it; export it again");
  return readTextRows(header, source);
}

}  // namespace headlight
