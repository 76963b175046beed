// Wavefront OBJ. tinyobjloader reads the geometry. It takes any word for a number and knows no line numbers,
// so it is fed one checked statement at a time. Checking finds the numbers too, and a large file's go
// straight to the builder, which is many times faster.
#include "core/formats/obj/obj.h"

#include <tiny_obj_loader.h>

#include <charconv>
#include <istream>

#include "core/base/text/text.h"
#include "core/formats/material_rules.h"
#include "core/formats/obj/mtl.h"
#include "core/formats/obj/obj_builder.h"
#include "core/formats/up_axis.h"
#include "core/image/color.h"

namespace headlight {
namespace {

/// Reads "v", "v/vt", "v//vn" or "v/vt/vn" from the start of a text into a corner of zeros. Returns the
/// length of that word, or 0 if it is none of them.
size_t parseCorner(std::string_view text, ObjCorner& corner) {
  size_t at = 0;
  for (long long& index : corner) {
    const bool negative = at < text.size() && text[at] == '-';
    if (negative || (at < text.size() && text[at] == '+')) ++at;
    const size_t start = at;
    long long value = 0;
    for (const size_t end = std::min(text.size(), at + 18); at < end && isDigit(text[at]); ++at)
      value = value * 10 + (text[at] - '0');
    if (at == start && (negative || &index == corner.data())) return 0;
    index = negative ? -value : value;
    if (at == text.size() || isSpace(text[at]) || text[at] == '#') return at;
    if (text[at++] != '/') return 0;
  }
  return 0;
}

/// As scripts print them: with a comma after, or as floats such as "3.0" and "3.00e+00".
std::optional<ObjCorner> parseLooseCorner(std::string_view word) {
  if (word.ends_with(',')) word.remove_suffix(1);
  const std::vector<std::string> numbers = split(word, '/');
  ObjCorner corner{};
  if (numbers.size() > corner.size()) return std::nullopt;
  for (size_t i = 0; i < numbers.size(); ++i) {
    const std::optional<double> value = i > 0 && numbers[i].empty() ? 0 : parseNumber(numbers[i]);
    if (!value || *value != std::floor(*value) || std::abs(*value) > 1e15) return std::nullopt;
    corner[i] = static_cast<long long>(*value);
  }
  return corner;
}

/// ZBrush keeps its paint in comments: for each vertex, a mask and a colour as eight hexadecimal digits.
void readPolypaint(std::string_view text, ObjBuilder& builder) {
  constexpr std::string_view tag = "#MRGB ";
  size_t vertex = 0;
  for (size_t at = text.find(tag); at != std::string_view::npos; at = text.find(tag, at)) {
    at += tag.size();
    for (uint32_t bits = 0; at + 8 <= text.size() && vertex < builder.positionCount(); at += 8) {
      if (std::from_chars(text.data() + at, text.data() + at + 8, bits, 16).ptr != text.data() + at + 8)
        break;
      builder.setColor(vertex++, vec4(colorOfHex(bits), -1));
    }
  }
}

class ObjReader : private std::streambuf {
 public:
  ObjReader(const ModelSource& source, std::string_view text)
      : source_(source),
        text_(text),
        scanner_(text, source.path.string(), source.log()),
        builder_(source, scanner_),
        materials_(source, leadingComments(text)) {}

  Model read(ObjRoute route) {
    isDirect_ = route == ObjRoute::Direct;
    if (isDirect_) {
      while (scanner_.nextLine()) readStatement();
    } else {
      std::istream statements(this);
      statements.exceptions(std::ios::badbit);
      tinyobj::LoadObjWithCallback(statements, callbacks(), this);
    }
    if (sawFreeForm_) {
      source_.log().lose(source_.at(), "free-form curves and surfaces are left out; export them as a mesh");
    }
    readPolypaint(text_, builder_);
    if (definesMaterials_) materials_.readInline(text_);
    Mesh mesh = builder_.finish();
    mesh.lineOfBadVertex = lineOfBadVertex_;
    std::vector<Material> materials = materials_.finish();
    // A scan's colour is often written twice, on its vertices and as a map.
    for (Material& material : materials)
      material.takesVertexColors = !material.map("diffuse") || mesh.uvs.empty();
    Model model = Model::of(std::move(mesh), std::move(materials));
    showIfAllInvisible(model, source_);
    model.up = statedUpAxis(leadingComments(text_), source_, ".obj");
    return model;
  }

 private:
  static tinyobj::callback_t callbacks() {
    tinyobj::callback_t on;
    on.vertex_cb = [](void* self, double x, double y, double z, double /*w*/) {
      static_cast<ObjReader*>(self)->builder_.addPosition({x, y, z});
    };
    on.normal_cb = [](void* self, double x, double y, double z) {
      static_cast<ObjReader*>(self)->builder_.addNormal({x, y, z});
    };
    on.texcoord_cb = [](void* self, double u, double v, double /*w*/) {
      static_cast<ObjReader*>(self)->builder_.addUv({u, v});
    };
    on.index_cb = [](void* self, tinyobj::index_t* indices, int count) {
      auto& reader = *static_cast<ObjReader*>(self);
      reader.corners_.clear();
      for (const tinyobj::index_t& index : std::span(indices, static_cast<size_t>(count))) {
        reader.corners_.push_back({index.vertex_index, index.texcoord_index, index.normal_index});
      }
      reader.builder_.addElement(Topology::Triangles, reader.corners_);
    };
    return on;
  }

  int_type underflow() override {
    statement_.clear();
    while (statement_.empty()) {
      if (!scanner_.nextLine()) return traits_type::eof();
      readStatement();
    }
    statement_ += '\n';
    setg(statement_.data(), statement_.data(), statement_.data() + statement_.size());
    return traits_type::to_int_type(statement_[0]);
  }

  void readStatement() {
    const std::string_view written = scanner_.word();
    if (written == "v" || written == "V") return readPosition();
    if (written == "f" || written == "F") return readFace();
    const std::string keyword = lowered(written);
    if (keyword == "vn") return passOn("vn", scanner_.anyVector("a normal"));
    if (keyword == "vt") {
      const double u = scanner_.anyNumber("a texture coordinate");
      return passOn("vt", {u, scanner_.atLineEnd() ? 0 : scanner_.anyNumber("a texture coordinate"), 0});
    }
    if (keyword == "l") return builder_.addElement(Topology::Lines, readCorners());
    if (keyword == "p") return builder_.addElement(Topology::Points, readCorners());
    if (keyword == "usemtl") return builder_.useMaterial(materials_.use(scanner_.rest(), scanner_.here()));
    if (keyword == "mtllib") return materials_.load(scanner_.rest(), scanner_.here());
    if (keyword == "fo") return readFace();
    if (keyword == "s") return readSmoothingGroup();
    if (keyword == "vc") return builder_.setColor(listedColors_++, vec4(scanner_.anyVector("a colour"), -1));
    definesMaterials_ = definesMaterials_ || keyword == "newmtl";
    sawFreeForm_ = sawFreeForm_ || keyword == "surf" || keyword == "curv";
  }

  void readSmoothingGroup() {
    const std::string name = lowered(scanner_.word());
    const bool isOff = name.empty() || name == "off" || name == "null" || parseNumber(name) == 0;
    builder_.useSmoothingGroup(
        isOff ? 0 : groups_.try_emplace(name, static_cast<uint32_t>(groups_.size() + 1)).first->second);
  }

  void passOn(std::string_view keyword, const dvec3& v) {
    const dvec3 finite = isFinite(v) ? v : dvec3(0);
    if (!isDirect_) {
      statement_ = fmt::format("{} {} {} {}", keyword, finite.x, finite.y, finite.z);
    } else if (keyword == "v") {
      builder_.addPosition(finite);
    } else if (keyword == "vn") {
      builder_.addNormal(finite);
    } else {
      builder_.addUv(finite);
    }
  }

  /// "x y z", then perhaps a weight, "r g b" or "r g b a".
  void readPosition() {
    const dvec3 position = scanner_.anyVector("a vertex");
    vec4 extras(-1);
    int count = 0;
    while (count < 4 && !scanner_.atLineEnd())
      extras[count++] = static_cast<float>(scanner_.anyNumber("a vertex"));
    if (count >= 3) builder_.setColor(builder_.positionCount(), extras);
    if (isFinite(position)) return passOn("v", position);
    lineOfBadVertex_ = scanner_.line();
    builder_.addPosition(position);
  }

  void readFace() {
    if (isDirect_) return builder_.addElement(Topology::Triangles, readCorners());
    statement_ = "f";
    for (const ObjCorner& corner : readCorners()) {
      const auto fits = [](long long index) { return std::clamp<long long>(index, -INT32_MAX, INT32_MAX); };
      statement_ += fmt::format(" {}/{}/{}", fits(corner[0]), fits(corner[1]), fits(corner[2]));
    }
    if (corners_.empty()) builder_.addElement(Topology::Triangles, {});
  }

  std::span<const ObjCorner> readCorners() {
    corners_.clear();
    while (!scanner_.atLineEnd()) {
      if (scanner_.takeWord(
              [&](std::string_view text) { return parseCorner(text, corners_.emplace_back()); }))
        continue;
      const std::string_view word = scanner_.word();
      const std::optional<ObjCorner> corner = parseLooseCorner(word);
      if (!corner) {
        throw InputError(scanner_.here(),
                         "{} is not a corner; write whole numbers as v, v/vt, v//vn or v/vt/vn", quote(word));
      }
      corners_.back() = *corner;
    }
    return corners_;
  }

  const ModelSource& source_;
  std::string_view text_;
  LineScanner scanner_;
  ObjBuilder builder_;
  MaterialLibrary materials_;
  std::string statement_;
  std::vector<ObjCorner> corners_;
  std::map<std::string, uint32_t> groups_;
  size_t listedColors_ = 0;
  int lineOfBadVertex_ = 0;
  bool definesMaterials_ = false;
  bool isDirect_ = false;
  bool sawFreeForm_ = false;
};

}  // namespace

Model readObjBy(ObjRoute route, const ModelSource& source) {
  const Text text(source.bytes, source.at());
  return ObjReader(source, text.view()).read(route);
}

Model readObj(const ModelSource& source) {
  constexpr size_t largeFile = 16 << 10;
  return readObjBy(source.bytes.size() < largeFile ? ObjRoute::Tinyobjloader : ObjRoute::Direct, source);
}

}  // namespace headlight
