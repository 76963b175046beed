#pragma once

#include <string>

#include "core/image/image.h"

namespace headlight {

struct GridAxis {
  std::string title;
  std::vector<std::string> labels;
};

/// Lays out pictures, given row by row, with labels above and to the left. `rows` has no labels for a single
/// row. Labels never shrink below a legible size: a narrow cell gets room around it instead. Throws
/// InputError if the result would be too large.
Image labelledGrid(const std::vector<Image>& cells, const GridAxis& columns, const GridAxis& rows);

}  // namespace headlight
