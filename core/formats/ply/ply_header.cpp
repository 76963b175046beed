#include "core/formats/ply/ply_header.h"

#include <array>

#include "core/base/limits.h"
#include "core/formats/line_scanner.h"

namespace headlight {
namespace {

PlyType typeNamed(std::string_view word, const Location& where) {
  // The names are in the order of PlyType.
  constexpr std::array<std::string_view, 10> names = {
      "char int8", "uchar uint8 byte", "short int16",   "ushort uint16", "int int32", "uint uint32",
      "int64",     "uint64",           "float float32", "double float64"};
  for (size_t i = 0; i < names.size(); ++i) {
    if (isOneOf(lowered(word), names[i])) return static_cast<PlyType>(i);
  }
  throw InputError(where, "{} is not a PLY type; use one such as float, int or uchar", quote(word));
}

PlyProperty readProperty(LineScanner& line) {
  PlyProperty property;
  std::string_view type = line.word();
  if (equalIgnoringCase(type, "list")) {
    property.lengthType = typeNamed(line.word(), line.here());
    type = line.word();
  }
  property.type = typeNamed(type, line.here());
  property.name = lowered(line.word());
  return property;
}

/// Gives false at the header's end.
bool readStatement(LineScanner& line, PlyHeader& header, Log& log) {
  const std::string keyword = lowered(line.word());
  if (keyword == "comment" || keyword == "obj_info") header.comments.append(line.rest()).append("\n");
  if (keyword == "format") {
    const std::string format = lowered(line.word());
    if (format == "binary_little_endian" || format == "binary_big_endian") {
      header.byteOrder = format == "binary_big_endian" ? std::endian::big : std::endian::little;
    } else if (format != "ascii") {
      throw InputError(line.here(),
                       "{} is not a PLY format; use ascii, binary_little_endian or binary_big_endian",
                       quote(format));
    }
  } else if (keyword == "element") {
    std::string name = lowered(line.word());
    const long long count = line.integer("the element's count");
    if (count < 0) throw InputError(line.here(), "the element's count is negative; export it again");
    header.elements.push_back({std::move(name), static_cast<size_t>(count)});
  } else if (keyword == "property") {
    if (header.elements.empty())
      throw InputError(line.here(), "a property comes before any element; export it again");
    header.elements.back().properties.push_back(readProperty(line));
  } else if (keyword == "comment" && equalIgnoringCase(line.word(), "TextureFile")) {
    header.textures.emplace_back(line.rest(), line.here());
  } else if (keyword != "ply" && keyword != "comment" && keyword != "obj_info" && keyword != "end_header") {
    log.warn(line.here(),
             "{} is not a PLY keyword, so the line is left out; correct it, or put 'comment' first",
             quote(keyword));
  }
  return keyword != "end_header";
}

size_t storedSize(PlyType type) {
  constexpr std::array<size_t, 10> sizes = {1, 1, 2, 2, 4, 4, 8, 8, 4, 8};
  return sizes[static_cast<size_t>(type)];
}

void checkCounts(const PlyHeader& header, const ModelSource& source) {
  size_t room = header.body.size() + (header.byteOrder ? 0 : 1);
  for (const PlyElement& element : header.elements) {
    size_t leastBytes = 0;
    for (const PlyProperty& property : element.properties)
      leastBytes += header.byteOrder ? storedSize(property.lengthType.value_or(property.type)) : 2;
    if (leastBytes == 0) continue;
    if (element.count > room / leastBytes) {
      throw InputError(
          source.at(),
          "the header counts {} of {}, more than the file can hold; it is cut short, so copy it again",
          element.count, quote(element.name));
    }
    if (element.count > limits::vertices) {
      throw InputError(source.at(), "{} of {} are past the limit of {}; simplify it", element.count,
                       quote(element.name), limits::vertices);
    }
    room -= element.count * leastBytes;
  }
}

}  // namespace

std::optional<size_t> PlyElement::columnOf(std::string_view property) const {
  for (size_t i = 0; i < properties.size(); ++i) {
    if (properties[i].name == property) return i;
  }
  return std::nullopt;
}

bool PlyElement::hasLists() const {
  return std::any_of(properties.begin(), properties.end(),
                     [](const PlyProperty& property) { return property.lengthType.has_value(); });
}

PlyHeader readPlyHeader(std::string_view bytes, const ModelSource& source) {
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  if (!equalIgnoringCase(trimmed(bytes.substr(0, 4096)).substr(0, 3), "ply")) {
    throw InputError(source.at(1), "this is not a PLY file, which starts with 'ply'; check its ending");
  }
  // Binary data may start with a line feed, so a header of lone carriage returns must be known as one.
  const size_t firstEnd = bytes.find_first_of("\r\n");
  const bool loneReturns = firstEnd != std::string_view::npos && bytes[firstEnd] == '\r' &&
                           bytes.find_first_not_of('\r', firstEnd) != bytes.find('\n');
  PlyHeader header;
  for (bool goesOn = true; goesOn;) {
    const size_t end = bytes.find(loneReturns ? '\r' : '\n');
    if (bytes.empty())
      throw InputError(source.at(header.lines),
                       "the header has no 'end_header'; the file is cut short, so copy it again");
    LineScanner line(bytes.substr(0, end), source.path.string(), source.log(), header.lines++);
    bytes.remove_prefix(end == std::string_view::npos ? bytes.size() : end + 1);
    goesOn = !line.nextLine() || readStatement(line, header, source.log());
  }
  header.body = bytes;
  checkCounts(header, source);
  return header;
}

}  // namespace headlight
