#pragma once

#include <array>
#include <string>

#include "core/base/math.h"
#include "core/formats/points/table_cells.h"

namespace headlight {

/// Which cells of a table's row hold a point's values.
struct PointColumns {
  using Three = std::array<size_t, 3>;

  Three position{0, 1, 2};
  std::optional<Three> normal;
  std::optional<Three> color;
  /// How many columns have names. It is 0 without a heading.
  size_t named = 0;
  /// Each name is that of a position, a normal, a colour, or a point's number or description.
  bool knowsAllNames = false;
  /// No column is named z, so z is taken to follow x and y.
  bool guessesZ = false;
  /// The names are a surveyor's, whose z is up.
  bool hasElevation = false;
  /// The unit of x, if its name has one, and the factors that bring y and z to it.
  std::string unit;
  dvec3 scale{1};

  /// Makes room for a first column that the heading does not name.
  void skipIndex();
};

/// Gives nothing unless the line names x and y, in any words. It is cut at `separator` if that finds them.
std::optional<PointColumns> columnsNamedBy(std::string_view heading, Separator separator);

/// Guesses the columns of a table with no heading from a sample of its rows.
PointColumns columnsShownBy(std::span<const Cells> rows);

}  // namespace headlight
