#pragma once

#include <optional>
#include <span>
#include <string_view>
#include <vector>

// The cells of a text table, and the numbers in them.
namespace headlight {

/// Cells lack the spaces and quotes round them. They point into their line.
using Cells = std::vector<std::string_view>;

/// What stands between the cells of a line.
enum class Separator {
  Tab,
  Semicolon,
  Bar,
  Comma,
  /// Any run of spaces, tabs and semicolons, so no cell is empty.
  Blanks,
  /// Any run of spaces, tabs, semicolons, commas and quotes.
  Anything,
  /// Each single space. `separatorOf` never gives this.
  Space
};

void splitCells(std::string_view line, Separator separator, Cells& cells);

/// The first separator that cuts most of these lines into a point's numbers, if one does. `names` is how many
/// columns their heading has.
std::optional<Separator> separatorOf(std::span<const std::string_view> lines, size_t names = 0);

/// A cell's number, with either decimal mark and any thousands separator. Where a lone point or comma may be
/// either, as in 1,200, it is a thousands separator only if it is `grouping`.
std::optional<double> numberIn(std::string_view cell, char grouping = 0);

/// The point or comma that is certainly not this number's decimal mark, or 0.
char groupingShownBy(std::string_view cell);

/// Whether two cells may be the halves of a number that was cut at its thousands separator.
bool mayBeThousands(std::string_view before, std::string_view after);

bool isWholeNumber(std::string_view cell);

}  // namespace headlight
