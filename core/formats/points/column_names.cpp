// What the names in a table's heading mean.
#include "core/base/text/strings.h"
#include "core/formats/points/point_columns.h"

namespace headlight {
namespace {

struct LengthUnit {
  std::string_view names;
  double metres;
};

constexpr auto lengthUnits = std::to_array<LengthUnit>({{"millimeter mm", 0.001},
                                                        {"centimeter cm", 0.01},
                                                        {"meter m meters metre metres", 1},
                                                        {"kilometer km", 1000},
                                                        {"inch in", 0.0254},
                                                        {"foot ft feet usft", 0.3048}});

/// The words for x, y and z, then a normal and a colour. An earlier word wins over a later, and a long one
/// may also be part of a name, as in "Ortho Height". pandas and ParaView number their columns.
constexpr auto columnWords = std::to_array<std::string_view>(
    {"x easting east e longitude lon 0", "y northing north n latitude lat 1",
     "z elevation elev el rl reducedlevel height h ht level altitude alt up u 2",
     "nx normalx xnormal normx normals0", "ny normaly ynormal normy normals1",
     "nz normalz znormal normz normals2", "red r rf", "green g gf", "blue b bf"});

struct ColumnName {
  /// Its letters and digits, without its unit, what is in brackets, and the words that say nothing.
  std::string core;
  const LengthUnit* unit = nullptr;

  /// A bare number is a name only if `mayBeNumber`, since a row of points has them too.
  ColumnName(std::string_view cell, bool mayBeNumber) {
    std::string text(cell);
    if (!mayBeNumber && std::ranges::none_of(text, [](char c) { return c >= 'a' && c <= 'z'; })) return;
    const size_t bracket = text.find_first_of("([");
    std::ranges::replace_if(
        text, [](char c) { return !isDigit(c) && (c < 'a' || c > 'z'); }, ' ');
    size_t at = 0;
    for (const std::string& word : split(text, ' ')) {
      const auto* own = std::ranges::find_if(
          lengthUnits, [&](const LengthUnit& each) { return isOneOf(word, each.names); });
      const bool saysNothing = isOneOf(word,
                                       "coord coords coordinate pos position point points color colour "
                                       "scalar diffuse utm grid local world");
      if (own != lengthUnits.end() && at > 0) {
        unit = own;
      } else if (at < bracket && !saysNothing) {
        core += word;
      }
      at += word.size() + 1;
    }
  }
};

std::optional<size_t> columnCalled(const std::vector<ColumnName>& names, std::string_view words) {
  for (const bool takesPart : {false, true}) {
    for (const std::string& word : split(words, ' ')) {
      for (size_t i = 0; i < names.size(); ++i) {
        const std::string& core = names[i].core;
        if (core == word || (takesPart && word.size() > 5 && core.find(word) != std::string::npos)) return i;
      }
    }
  }
  return std::nullopt;
}

std::optional<PointColumns> columnsOf(std::vector<ColumnName> names) {
  std::array<std::optional<size_t>, columnWords.size()> found;
  std::ranges::transform(columnWords, found.begin(),
                         [&](std::string_view words) { return columnCalled(names, words); });
  const auto three = [&](size_t first) -> std::optional<PointColumns::Three> {
    const auto [a, b, c] = std::array{found[first], found[first + 1], found[first + 2]};
    return a && b && c && a != b ? std::optional(PointColumns::Three{*a, *b, *c}) : std::nullopt;
  };
  const size_t next = std::max(found[0], found[1]).value_or(0) + 1;
  // A plan has a number, an easting and a northing. Its rows lack z, and must not pass for x, y and z.
  if (!found[2] && found[0] > 0U && found[1] > 0U && names.size() == 3) {
    found[2] = next;
    names.emplace_back("z", false);
  }
  const bool guessesZ = !found[2] && next < names.size();
  if (guessesZ) found[2] = next;
  const std::optional<PointColumns::Three> position = three(0);
  if (!position) return std::nullopt;

  PointColumns columns{*position, three(3), three(6), names.size(), true, guessesZ};
  for (size_t i = 0; i < names.size(); ++i) {
    if (std::ranges::count(found, i) == 0 && !names[i].core.empty() &&
        !isOneOf(names[i].core, "p pt id no number name d desc description code"))
      columns.knowsAllNames = false;
  }
  const ColumnName& x = names[columns.position[0]];
  columns.hasElevation =
      !isOneOf(x.core, "x 0") || !(guessesZ || isOneOf(names[columns.position[2]].core, "z 2"));
  if (x.unit == nullptr) return columns;
  columns.unit = x.unit->names.substr(0, x.unit->names.find(' '));
  for (int i = 1; i < 3; ++i) {
    if (const LengthUnit* own = names[columns.position[static_cast<size_t>(i)]].unit)
      columns.scale[i] = own->metres / x.unit->metres;
  }
  return columns;
}

/// The line in lower case, with no space within a bracket or a common name, and a format such as PNEZD spelt
/// out.
std::string plainHeading(std::string_view heading) {
  std::string text;
  bool isInBrackets = false;
  for (const char c : lowered(heading)) {
    const bool opens = c == '(' || c == '[';
    if (opens && text.ends_with(' ')) text.pop_back();
    isInBrackets = opens || (isInBrackets && c != ')' && c != ']');
    text += c == '#' || (isInBrackets && (c == ' ' || c == ',')) ? '_' : c;
  }
  for (const std::string_view name :
       {"point id", "point name", "point number", "point no ", "point no.", "reduced level"})
    text = replaced(text, name, replaced(name.substr(0, name.size() - 1), " ", "_") + name.back());
  const std::string word(trimmed(text));
  if (!isOneOf(word, "pnezd penzd pnez penz nezd enzd nez enz")) return text;
  text.clear();
  for (const char letter : word) text += {letter, ' '};
  return text;
}

}  // namespace

void PointColumns::skipIndex() {
  ++named;
  for (size_t i = 0; i < 3; ++i) {
    ++position[i];
    if (normal) ++(*normal)[i];
    if (color) ++(*color)[i];
  }
}

std::optional<PointColumns> columnsNamedBy(std::string_view heading, Separator separator) {
  // A label may come first, as in "Columns: x y z".
  if (const size_t colon = heading.find(": "); colon < heading.find_first_of(",;\t\"(["))
    heading.remove_prefix(colon + 2);
  const std::string text = plainHeading(heading);
  Cells cells;
  using enum Separator;
  // A heading with tabs or commas may have spaces within its names, whatever the rows have.
  for (const Separator each : {separator == Blanks ? Comma : separator, Comma, Tab, Blanks, Anything}) {
    splitCells(text, each, cells);
    const bool mayBeNumbered = !cells.empty() && cells[0].empty();  // pandas starts its heading so.
    if (separator == Blanks) std::erase(cells, "");
    std::vector<ColumnName> names;
    names.reserve(cells.size());
    for (const std::string_view cell : cells) names.emplace_back(cell, mayBeNumbered);
    if (auto columns = columnsOf(names)) return columns;
  }
  return std::nullopt;
}

}  // namespace headlight
