#pragma once

#include <bit>

#include "core/formats/formats.h"

namespace headlight::fbx {

/// An array of a binary file, as it is stored.
struct PackedArray {
  /// 'd', 'f', 'l', 'i', or 'b' and 'c' for bytes.
  char type = 0;
  size_t count = 0;
  bool isDeflated = false;
  std::string_view bytes;
  std::endian order = std::endian::little;
};

/// A record of the file, with its values sorted by kind. It points into the file's bytes.
struct Element {
  std::string_view name;
  /// The line is 0 in a binary file.
  int line = 0;
  std::vector<std::string_view> texts;
  std::vector<double> numbers;
  /// The first few whole numbers again, since ids need all 64 bits.
  std::vector<long long> ids;
  PackedArray packed;
  std::vector<Element> children;

  /// Gives an empty element if no child has that name.
  const Element& operator[](std::string_view childName) const;
  bool exists() const { return !name.empty(); }
  std::string_view text(size_t index = 0) const { return index < texts.size() ? texts[index] : ""; }
  void addInteger(long long value);

  /// Its array, however that is stored. Throws InputError.
  std::vector<double> array(const ModelSource& source) const;
};

/// The first bytes of a binary file.
constexpr std::string_view binarySignature = "Kaydara FBX Binary";

/// Both parsers give an element whose children are the file's records, and throw InputError.
Element parseBinary(const ModelSource& source);
Element parseText(std::string_view text, const ModelSource& source);

}  // namespace headlight::fbx
