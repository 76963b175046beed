// No standard says what a table's columns hold, so without a heading their values must tell.
#include "core/formats/points/point_columns.h"

namespace headlight {
namespace {

/// A column's numbers, with NaN for any other cell.
struct SampledColumn {
  std::vector<double> values;
  size_t numbers = 0;
  size_t texts = 0;
  /// Some of the numbers are written with a decimal mark.
  bool hasFractions = false;

  SampledColumn(std::span<const Cells> rows, size_t column) {
    for (const Cells& row : rows) {
      const std::string_view cell = column < row.size() ? row[column] : "";
      const std::optional<double> number = numberIn(cell);
      values.push_back(number.value_or(NAN));
      if (!cell.empty()) ++(number ? numbers : texts);
      hasFractions = hasFractions || (number && cell.find_first_of(".,") != std::string_view::npos);
    }
  }

  bool isText() const { return numbers == 0 || texts > numbers; }

  bool countsUp() const {
    std::vector<double> given = values;
    std::erase_if(given, [](double value) { return std::isnan(value); });
    return !hasFractions && given.size() > 1 &&
           std::ranges::adjacent_find(given, std::greater_equal()) == given.end();
  }
};

/// The position comes after any names, or the points' numbers. Six numbers are more likely a place and a
/// colour.
size_t firstOfPosition(const std::vector<SampledColumn>& columns) {
  const auto numeric =
      std::ranges::count_if(columns, [](const SampledColumn& column) { return !column.isText(); });
  if (numeric >= 4 && numeric != 6 && columns[0].countsUp() && columns[3].hasFractions &&
      (columns[1].hasFractions || columns[2].hasFractions))
    return 1;
  size_t first = 0;
  while (first + 3 < columns.size() && columns[first].isText()) ++first;
  return first;
}

}  // namespace

PointColumns columnsShownBy(std::span<const Cells> rows) {
  constexpr size_t mostColumns = 64;
  std::vector<SampledColumn> columns;
  for (const Cells& row : rows) {
    while (columns.size() < std::min(row.size(), mostColumns)) columns.emplace_back(rows, columns.size());
  }
  const auto all = [&](size_t first, const auto& holds) {
    bool hasAny = false;
    for (size_t row = 0; row < rows.size(); ++row) {
      const dvec3 v(columns[first].values[row], columns[first + 1].values[row],
                    columns[first + 2].values[row]);
      if (isFinite(v) && !holds(v)) return false;
      hasAny = hasAny || isFinite(v);
    }
    return hasAny;
  };
  const auto from = [](size_t first) { return PointColumns::Three{first, first + 1, first + 2}; };
  // Normals have length 1. Colours are whole numbers, or run from 0 to 1.
  const auto isUnit = [](const dvec3& v) { return std::abs(glm::length(v) - 1) <= 0.02 || v == dvec3(0); };
  const auto isLevels = [](const dvec3& v) { return v == glm::clamp(glm::floor(v), 0.0, 65535.0); };
  const auto isShares = [](const dvec3& v) { return v == glm::clamp(v, 0.0, 1.0); };
  PointColumns found{.position = from(firstOfPosition(columns))};
  const size_t rest = found.position[0] + 3;
  for (size_t first = rest; first + 3 <= columns.size() && !found.normal; ++first) {
    if (all(first, isUnit)) found.normal = from(first);
  }
  for (size_t first = rest; first + 3 <= columns.size(); ++first) {
    const bool isFree = !found.normal || first + 2 < found.normal->front() || first > found.normal->back();
    if (!isFree || !(all(first, isLevels) || all(first, isShares))) continue;
    // Of four that could be, the first is a scanner's intensity, unless the last is an alpha or is written as
    // a float.
    const auto isAlpha = [&](const dvec3& v) { return v.z == columns[first + 2].values[0]; };
    const bool isOtherKind = columns[first + 2].hasFractions && !columns[first + 1].hasFractions;
    if (!found.color || (first == rest + 1 && !all(first, isAlpha) && !isOtherKind))
      found.color = from(first);
  }
  return found;
}

}  // namespace headlight
