// STL, as text or binary. Facet normals are passed over: the corners say the same, and more reliably.
#include "core/base/binary/bytes.h"
#include "core/base/limits.h"
#include "core/base/text/text.h"
#include "core/formats/formats.h"
#include "core/formats/line_scanner.h"
#include "core/mesh/primitive_builder.h"
#include "core/mesh/weld.h"

namespace headlight {
namespace {

constexpr size_t headerSize = 84;
constexpr size_t facetSize = 50;

size_t statedCount(std::string_view bytes) {
  return load<uint32_t>(bytes.data() + headerSize - 4);
}

/// Many binary files start with "solid" too, so that word alone does not tell.
bool isText(std::string_view bytes) {
  if (bytes.size() >= headerSize && statedCount(bytes) * facetSize + headerSize == bytes.size()) return false;
  std::string head = lowered(bytes.substr(0, 4096));
  if (head.find('\0', 3) > head.find_last_not_of('\0') || head.starts_with("\xFF\xFE") ||
      head.starts_with("\xFE\xFF") || head.find('\0') < 2) {
    std::erase(head, '\0');
    if (head.find("solid") != std::string::npos && bytes.size() < headerSize) return true;
    return head.find("vertex") != std::string::npos || head.find("facet") != std::string::npos ||
           head.find("endsolid") != std::string::npos;
  }
  return false;
}

/// A solid's name may be any words, and ends with its line unless the whole file is on that one line.
bool skipToFacetInLine(LineScanner& scanner) {
  if (lowered(scanner.rest()).find("endloop") == std::string::npos) return false;
  while (!scanner.atLineEnd() && !equalIgnoringCase(scanner.word(), "facet")) {
  }
  return true;
}

Mesh readText(const ModelSource& source) {
  const Text text(source.bytes, source.at());
  LineScanner scanner(text.view(), source.path.string(), source.log());
  Mesh mesh;
  std::vector<dvec3> points;
  std::vector<uint32_t> loop;
  PrimitiveBuilder primitives;
  const auto addVertex = [&] {
    loop.push_back(static_cast<uint32_t>(points.size()));
    if (!isFinite(points.emplace_back(scanner.anyVector("a vertex")))) mesh.lineOfBadVertex = scanner.line();
  };
  const auto endLoop = [&] {
    if (!loop.empty() && loop.size() < 3)
      throw InputError(scanner.here(),
                       "a facet has fewer than three vertices; if the file is cut short, copy it again");
    primitives.addPolygon(loop);
    loop.clear();
  };
  bool isClosed = false;
  while (scanner.nextLine()) {
    for (std::string_view word = scanner.word(); !word.empty(); word = scanner.word()) {
      if (equalIgnoringCase(word, "vertex")) {
        addVertex();
      } else if (equalIgnoringCase(word, "endloop") || equalIgnoringCase(word, "facet")) {
        endLoop();
        isClosed = false;
      } else if (equalIgnoringCase(word, "solid") || equalIgnoringCase(word, "endsolid")) {
        isClosed = !points.empty();
        if (!skipToFacetInLine(scanner)) break;
      }
    }
  }
  endLoop();
  if (!isClosed && !points.empty())
    source.log().lose(scanner.here(), "there is no 'endsolid'; if the file is cut short, copy it again");
  mesh.setPositions(points);
  primitives.finish(mesh);
  weldPositions(mesh);
  return mesh;
}

size_t facetCount(const ModelSource& source) {
  const std::string_view bytes = source.bytes;
  if (bytes.size() < headerSize)
    throw InputError(source.at(), "this is too short for an STL file; it is cut short, so copy it again");
  const size_t stated = statedCount(bytes);
  const size_t present = (bytes.size() - headerSize) / facetSize;
  const bool isWhole = (bytes.size() - headerSize) % facetSize == 0;
  if (stated > present &&
      !(isWhole && load<uint32_t>(bytes.data() + headerSize - 4, std::endian::big) == present)) {
    throw InputError(source.at(),
                     "the header counts {} triangles, but the file can hold only {}; it is cut short or not "
                     "an STL file, so copy it again",
                     stated, present);
  }
  if (stated == present) return stated;
  const bool restIsPadding =
      stated < present &&
      bytes.find_first_not_of('\0', headerSize + stated * facetSize) == std::string_view::npos;
  if (stated > 0 && (restIsPadding || !isWhole)) {
    if (!restIsPadding)
      source.log().lose(source.at(),
                        "data after the {} triangles that the header counts is left out; export it again",
                        stated);
    return stated;
  }
  if (!isWhole)
    source.log().lose(source.at(),
                      "the last triangle is incomplete; if the file is cut short, copy it again");
  source.log().note(source.at(), "the header counts {} triangles, but all {} were read", stated, present);
  return present;
}

/// Two rival conventions keep 5-bit colours in a facet's spare bytes. Materialise's has "COLOR=" in the
/// header.
std::optional<vec4> facetColor(std::string_view header, uint16_t bits) {
  const vec3 lowFirst = vec3(bits & 31, bits >> 5 & 31, bits >> 10 & 31) / 31.0F;
  const bool topBit = (bits & 0x8000) != 0;
  const size_t tag = header.find("COLOR=");
  if (tag == std::string_view::npos || tag + 9 > header.size())
    return topBit ? std::optional(vec4(lowFirst.b, lowFirst.g, lowFirst.r, 1)) : std::nullopt;
  // Writers that know only the header's colour leave the spare bytes at 0.
  if (!topBit && bits != 0) return vec4(lowFirst, 1);
  return vec4(vec3(load<glm::vec<3, uint8_t>>(header.data() + tag + 6, std::endian::native)) / 255.0F, 1);
}

Model readBinary(const ModelSource& source) {
  const size_t count = facetCount(source);
  if (count > limits::triangles)
    throw InputError(source.at(), "it has {} triangles, past the limit of {}; simplify it", count,
                     limits::triangles);
  const char* facets = source.bytes.data() + headerSize;
  std::vector<uint16_t> spare(count);
  Mesh mesh = weldTriangles(count, [&](size_t first, std::span<vec3> corners) {
    for (size_t i = 0; i < corners.size() / 3; ++i) {
      const char* facet = facets + (first + i) * facetSize;
      for (size_t corner = 0; corner < 3; ++corner) {
        const char* x = facet + 12 + corner * 12;
        corners[i * 3 + corner] = {load<float>(x), load<float>(x + 4), load<float>(x + 8)};
      }
      spare[first + i] = load<uint16_t>(facet + 48);
    }
    constexpr size_t stretch = 1 << 15;
    if (const size_t end = first + corners.size() / 3; end % stretch == 0)
      source.release({facets + (end - stretch) * facetSize, stretch * facetSize});
  });

  const auto colorOf = [header = source.bytes.substr(0, 80)](uint16_t bits) {
    return facetColor(header, bits);
  };
  Material material;
  if (std::adjacent_find(spare.begin(), spare.end(), std::not_equal_to()) == spare.end()) {
    // One value throughout may be filler, and black hides the shape.
    const std::optional<vec4> color = count > 0 ? colorOf(spare[0]) : std::nullopt;
    if (color && largest(vec3(*color)) > 0 && spare[0] != UINT16_MAX) material.set("diffuse", vec3(*color));
  } else if (std::any_of(spare.begin(), spare.end(), colorOf)) {
    mesh.isWelded = false;
    mesh.colors.resize(mesh.positions.size());
    for (size_t corner = 0; corner < count * 3; ++corner) {
      uint32_t& vertex = mesh.primitives[0].indices[corner];
      vertex = mesh.copyVertex(vertex);
      mesh.colors.back() = colorOf(spare[corner / 3]).value_or(vec4(material.diffuseOf(false), 1));
    }
  }
  return Model::of(std::move(mesh), {material});
}

}  // namespace

Model readStl(const ModelSource& source) {
  return isText(source.bytes) ? Model::of(readText(source)) : readBinary(source);
}

}  // namespace headlight
