#pragma once

#include <bit>

#include "core/formats/formats.h"

namespace headlight {

enum class PlyType { Int8, Uint8, Int16, Uint16, Int32, Uint32, Int64, Uint64, Float32, Float64 };

struct PlyProperty {
  /// The name is in lower case.
  std::string name;
  PlyType type = PlyType::Float32;
  /// The type of a list's length.
  std::optional<PlyType> lengthType;
};

struct PlyElement {
  std::string name;
  size_t count = 0;
  std::vector<PlyProperty> properties;

  std::optional<size_t> columnOf(std::string_view property) const;
  bool hasLists() const;
};

struct PlyHeader {
  /// A text file has no byte order.
  std::optional<std::endian> byteOrder;
  std::vector<PlyElement> elements;
  std::vector<std::pair<std::string, Location>> textures;
  std::string comments;
  /// In this text file, a row need not be a line.
  bool rowsRunOn = false;
  int lines = 0;
  std::string_view body;
};

/// Throws InputError, also if the body is too short for what the header counts.
PlyHeader readPlyHeader(std::string_view bytes, const ModelSource& source);

}  // namespace headlight
