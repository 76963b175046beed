#pragma once

#include "core/formats/formats.h"

namespace headlight::dxf {

/// A group code and its value.
struct Group {
  int code;
  std::string_view value;
  int line;
};

/// The groups from one of code 0, which gives the type, up to the next. What reads a value throws InputError
/// if it is no number.
struct Entity {
  const ModelSource* source;
  std::string type;
  int line;
  std::vector<Group> groups;

  std::string_view text(int code) const;
  double number(const Group& group) const;
  long long integer(const Group& group) const;
  double number(int code, double fallback) const;
  long long integer(int code, long long fallback) const;
  /// `code` is that of the point's x. Those of y and z are 10 and 20 higher.
  dvec3 point(int code, const dvec3& fallback = dvec3(0)) const;
};

/// The entities point into the text. Throws InputError.
std::vector<Entity> readEntities(std::string_view text, const ModelSource& source);

/// A colour of the AutoCAD Color Index. Number 7 has none: it is black on white, and white on black.
std::optional<vec3> indexedColor(long long index);

}  // namespace headlight::dxf
