// Wavefront OBJ's statements of geometry. Materials are in mtl.cpp.
#include <charconv>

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

/// Reads a corner as scripts print one: with a comma after, or as floats such as "3.0" and "3.00e+00".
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

class ObjReader {
 public:
  ObjReader(const ModelSource& source, std::string_view text)
      : source_(source),
        text_(text),
        scanner_(text, source.path.string(), source.log()),
        builder_(source, scanner_),
        materials_(source, leadingComments(text)) {}

  Model read() {
    while (scanner_.nextLine()) readStatement();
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
  void readStatement() {
    const std::string_view written = scanner_.word();
    if (written == "v" || written == "V") return readPosition();
    if (written == "f" || written == "F") return readFace();
    const std::string keyword = lowered(written);
    if (keyword == "vn") return builder_.addNormal(zeroUnlessFinite(scanner_.anyVector("a normal")));
    if (keyword == "vt") {
      const double u = scanner_.anyNumber("a texture coordinate");
      return builder_.addUv(
          zeroUnlessFinite({u, scanner_.atLineEnd() ? 0 : scanner_.anyNumber("a texture coordinate"), 0}));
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

  static dvec3 zeroUnlessFinite(const dvec3& v) { return isFinite(v) ? v : dvec3(0); }

  /// A vertex is "x y z", then perhaps a weight, "r g b" or "r g b a".
  void readPosition() {
    const dvec3 position = scanner_.anyVector("a vertex");
    vec4 extras(-1);
    int count = 0;
    while (count < 4 && !scanner_.atLineEnd())
      extras[count++] = static_cast<float>(scanner_.anyNumber("a vertex"));
    if (count >= 3) builder_.setColor(builder_.positionCount(), extras);
    if (!isFinite(position)) lineOfBadVertex_ = scanner_.line();
    builder_.addPosition(position);
  }

  void readFace() { builder_.addElement(Topology::Triangles, readCorners()); }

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
  std::vector<ObjCorner> corners_;
  std::map<std::string, uint32_t> groups_;
  size_t listedColors_ = 0;
  int lineOfBadVertex_ = 0;
  bool definesMaterials_ = false;
  bool sawFreeForm_ = false;
};

}  // namespace

Model readObj(const ModelSource& source) {
  const Text text(source.bytes, source.at());
  return ObjReader(source, text.view()).read();
}

}  // namespace headlight
