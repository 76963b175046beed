#pragma once

#include "core/formats/formats.h"
#include "core/formats/points/point_columns.h"

namespace headlight {

/// How a text table of points is laid out, as its first lines and a sample of its rows show.
struct PointTable {
  /// Throws InputError where the rows can be read in two ways.
  PointTable(std::string_view text, const ModelSource& source);

  /// The text from the first row on.
  std::string_view rows;
  int linesBefore = 0;
  /// The lines before the rows.
  std::string comments;
  Separator separator = Separator::Blanks;
  PointColumns columns;
  /// The mark that groups thousands: see numberIn.
  char grouping = 0;
  /// How many cells a whole row has, and how many up to its last number.
  size_t width = 0;
  size_t numberWidth = 0;

  /// Throws InputError if a row is too long because a separator has cut one of its values in two.
  void checkLongRow(const Cells& cells, const Location& where) const;
};

/// Takes a line and its line feed off the front of `text`. It is not trimmed, since a tab may start it.
inline std::string_view takeTableLine(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

/// Gives false for a comment, and for a line with nothing but separators.
bool isTableRow(std::string_view line);

}  // namespace headlight
