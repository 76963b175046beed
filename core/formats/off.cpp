// Geomview's Object File Format as text, with its ST, C, N and 4 variants and face colours.
#include "core/base/text/text.h"
#include "core/formats/formats.h"
#include "core/formats/line_scanner.h"
#include "core/formats/up_axis.h"
#include "core/formats/vertex_colors.h"
#include "core/mesh/primitive_builder.h"

namespace headlight {
namespace {

class OffReader {
 public:
  OffReader(const ModelSource& source, std::string_view text)
      : source_(source), scanner_(text, source.path.string(), source.log()) {}

  Model read() {
    readHeader();
    std::vector<dvec3> positions(vertexCount_);
    for (dvec3& position : positions) {
      if (!scanner_.nextLine()) {
        throw InputError(scanner_.here(),
                         "the file ends before its {} vertices do; it is cut short, so copy it again",
                         vertexCount_);
      }
      position = readVertex();
    }
    mesh_.setPositions(positions);
    takeUndeclaredColors();
    normalizeColorRange(mesh_.colors);
    while (scanner_.nextLine()) readFace();
    checkFaces();
    buildPrimitives();
    return Model::of(std::move(mesh_));
  }

 private:
  struct Face {
    size_t end;
    int line;
  };

  /// The keyword may be missing, and the counts may be joined to it.
  void readHeader() {
    scanner_.nextLine();
    std::string first = lowered(scanner_.word());
    if (const size_t keyword = first.find("off"); keyword != std::string::npos) {
      variant_ = first.substr(0, keyword);
      first.erase(0, keyword + 3);
      if (lowered(scanner_.rest()).starts_with("binary"))
        throw InputError(scanner_.here(), "binary OFF is not read; save it as text");
      if (first.empty() && scanner_.atLineEnd()) scanner_.nextLine();
      if (first.empty()) first = scanner_.word();
    }
    const std::optional<long long> vertices = parseInteger(first);
    if (!vertices)
      throw InputError(
          scanner_.here(),
          "this is not an OFF file; it must start with 'OFF' and the counts of vertices and faces");
    if (scanner_.atLineEnd()) scanner_.nextLine();
    const long long faces = scanner_.integer("the count of faces");
    const auto room = static_cast<long long>(scanner_.bytesLeft()) + 1;
    if (*vertices < 0 || faces < 0 || *vertices > room / 6 || faces > room) {
      throw InputError(
          scanner_.here(),
          "{} vertices and {} faces are more than the file can hold; it is cut short, so copy it again",
          *vertices, faces);
    }
    vertexCount_ = static_cast<size_t>(*vertices);
    faceCount_ = static_cast<size_t>(faces);
  }

  bool has(char letter) const { return variant_.find(letter) != std::string::npos; }

  /// Reads a colour from the rest of the line. One number is an index into a colour map that the file does
  /// not have.
  vec4 readColor(size_t numbersAfter) {
    numbers_.clear();
    while (!scanner_.atLineEnd()) numbers_.push_back(scanner_.anyNumber("a colour"));
    if (numbers_.size() < numbersAfter) scanner_.number("a texture coordinate");
    const size_t count = numbers_.size() - numbersAfter;
    if (count == 1)
      source_.log().note(source_.at(), "colours given as indices into a colour map are left out");
    return count < 3 ? vec4(-1) : vec4(numbers_[0], numbers_[1], numbers_[2], count > 3 ? numbers_[3] : -1);
  }

  dvec3 readVertex() {
    dvec3 position = scanner_.anyVector("a vertex");
    if (!isFinite(position)) mesh_.lineOfBadVertex = scanner_.line();
    if (has('4')) position /= scanner_.number("a vertex");
    if (has('n')) mesh_.normals.emplace_back(scanner_.anyVector("a normal"));
    if (!has('c') && !has('t')) {
      if (!scanner_.atLineEnd()) undeclared_.push_back(readUndeclaredColor());
      return position;
    }
    const vec4 color = readColor(has('t') ? 2 : 0);
    if (has('c')) mesh_.colors.push_back(color);
    if (has('t')) mesh_.uvs.emplace_back(numbers_[numbers_.size() - 2], numbers_.back());
    return position;
  }

  vec4 readUndeclaredColor() {
    vec4 color(-1);
    for (int i = 0; i < 4; ++i) color[i] = static_cast<float>(parseNumber(scanner_.word()).value_or(-1));
    return color;
  }

  /// Scripts add colours to the vertices and leave the keyword as it is. Normals would have negative
  /// components, or be those of a plane.
  void takeUndeclaredColors() {
    const auto isColor = [](const vec4& value) { return value.r >= 0 && value.g >= 0 && value.b >= 0; };
    if (undeclared_.empty() || undeclared_.size() != vertexCount_ ||
        !std::all_of(undeclared_.begin(), undeclared_.end(), isColor))
      return;
    const auto isUp = [&](const vec4& value) {
      return value == undeclared_[0] && glm::length(vec3(value)) == 1;
    };
    if (std::all_of(undeclared_.begin(), undeclared_.end(), isUp)) return;
    source_.log().note(source_.at(), "the numbers after each vertex are read as its colour, as in COFF");
    mesh_.colors = std::move(undeclared_);
  }

  void readFace() {
    const long long count = scanner_.integer("a face");
    for (long long i = 0; i < count; ++i) {
      const long long index = scanner_.integer("a face");
      if (index < 0 || index > static_cast<long long>(vertexCount_))
        throw badVertexIndex(scanner_.here(), static_cast<double>(index), vertexCount_);
      corners_.push_back(static_cast<uint32_t>(index));
    }
    faces_.push_back({corners_.size(), scanner_.line()});
    const vec4 color = readColor(0);
    if (color.r < 0) return;
    faceColors_.resize(faces_.size(), vec4(-1));
    faceColors_.back() = color;
  }

  void checkFaces() {
    if (faces_.size() < faceCount_) {
      source_.log().lose(scanner_.here(),
                         "there are {} of the {} faces that the header counts; is the file cut short?",
                         faces_.size(), faceCount_);
    } else if (faces_.size() > faceCount_) {
      source_.log().note(source_.at(), "the header counts {} faces, but all {} were read", faceCount_,
                         faces_.size());
    }
    const auto pastEnd = std::find(corners_.begin(), corners_.end(), vertexCount_);
    if (pastEnd == corners_.end()) return;
    if (std::find(corners_.begin(), corners_.end(), 0) != corners_.end()) {
      const auto holdsIt = [&](const Face& face) {
        return face.end > static_cast<size_t>(pastEnd - corners_.begin());
      };
      throw badVertexIndex(source_.at(std::ranges::find_if(faces_, holdsIt)->line), *pastEnd, vertexCount_);
    }
    source_.log().note(source_.at(), "indices are read as counting from 1");
    for (uint32_t& corner : corners_) --corner;
  }

  void buildPrimitives() {
    if (!faceColors_.empty()) {
      faceColors_.resize(faces_.size(), vec4(-1));
      normalizeColorRange(faceColors_);
      mesh_.colors.resize(mesh_.positions.size(), vec4(1));
    }
    PrimitiveBuilder primitives;
    for (size_t i = 0, start = 0; i < faces_.size(); start = faces_[i++].end) {
      const std::span<uint32_t> face = std::span(corners_).subspan(start, faces_[i].end - start);
      for (size_t corner = 0; corner < face.size() && !faceColors_.empty(); ++corner) {
        face[corner] = mesh_.copyVertex(face[corner]);
        mesh_.colors.back() = faceColors_[i];
      }
      primitives.addPolygon(face);
    }
    primitives.finish(mesh_);
  }

  const ModelSource& source_;
  LineScanner scanner_;
  std::string variant_;
  size_t vertexCount_ = 0;
  size_t faceCount_ = 0;
  Mesh mesh_;
  std::vector<double> numbers_;
  std::vector<uint32_t> corners_;
  std::vector<Face> faces_;
  std::vector<vec4> faceColors_;
  std::vector<vec4> undeclared_;
};

}  // namespace

Model readOff(const ModelSource& source) {
  const Text text(source.bytes, source.at());
  Model model = OffReader(source, text.view()).read();
  const std::string_view afterKeyword =
      text.view().substr(std::min(text.view().find('\n'), text.view().size()));
  model.up = statedUpAxis(leadingComments(text.view().starts_with('#') ? text.view() : afterKeyword), source);
  return model;
}

}  // namespace headlight
