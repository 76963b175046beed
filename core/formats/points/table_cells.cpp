#include "core/formats/points/table_cells.h"

#include <utility>

#include "core/base/text/strings.h"
#include "core/base/text/text.h"

namespace headlight {
namespace {

constexpr std::string_view allDigits = "0123456789";

/// A comment starts at a lone '#' after a number. Any other may be part of a point's name.
std::string_view withoutRemark(std::string_view line) {
  const size_t mark = line.find('#');
  if (mark == std::string_view::npos || mark == 0 || line.substr(mark - 1, 3) != " # ") return line;
  const std::string_view before = trimmed(line.substr(0, mark));
  return !before.empty() && isDigit(before.back()) ? line.substr(0, mark - 1) : line;
}

/// Where the cell that starts here ends. A separator within quotes does not end it.
template <typename IsSeparator>
size_t endOfCell(std::string_view line, size_t at, const IsSeparator& isSeparator) {
  while (at < line.size() && line[at] == ' ' && !isSeparator(' ')) ++at;
  while (at < line.size() && line[at] == '"' && !isSeparator('"'))
    at = std::min(line.find('"', at + 1), line.size() - 1) + 1;
  while (at < line.size() && !isSeparator(line[at])) ++at;
  return at;
}

template <typename IsSeparator>
void cutCells(std::string_view line, bool keepsEmpty, const IsSeparator& isSeparator, Cells& cells) {
  for (size_t start = 0, end = 0; start <= line.size(); start = end + 1) {
    end = endOfCell(line, start, isSeparator);
    if (end == start && !keepsEmpty) continue;
    std::string_view cell = line.substr(start, end - start);
    if (keepsEmpty) cell = trimmed(cell);
    if (cell.size() >= 2 && cell.front() == '"' && cell.back() == '"')
      cell = trimmed(cell.substr(1, cell.size() - 2));
    cells.push_back(cell);
  }
}

/// Whether a text is one to three digits that do not start with 0, after any sign.
bool mayLeadThousands(std::string_view text) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  return isWholeNumber(text) && text.size() <= 3 && text[0] != '0';
}

bool mayBeEitherMark(std::string_view number, size_t mark) {
  return mayLeadThousands(number.substr(0, mark)) && number.size() == mark + 4 &&
         isWholeNumber(number.substr(mark + 1));
}

/// The cell in ASCII, without a remark, C's suffix or Fortran's exponent.
std::string plainlySpelt(std::string_view cell) {
  std::string text(trimmed(cell.substr(0, cell.find('#'))));
  if (std::ranges::any_of(text, [](char c) { return static_cast<uint8_t>(c) > 127; })) {
    text = replaced(text, unicodeMinus, "-");
    for (const char* gap : {"\u00A0", "\u2009", "\u202F", "\u2019"}) text = replaced(text, gap, " ");
  }
  if (text.size() > 1 && text.back() == 'f' && isDigit(text[text.size() - 2])) text.pop_back();
  std::ranges::replace_if(
      text, [](char c) { return c == 'd' || c == 'D'; }, 'e');
  return text;
}

/// Whether another separator would cut this cell into numbers.
bool holdsSeveralNumbers(std::string_view cell, Separator separator) {
  Cells words;
  splitCells(cell, Separator::Blanks, words);
  // Between commas, "500 200" is more likely the middle of "1,500 200,5" than one number.
  const bool isOne =
      numberIn(cell) && (separator != Separator::Comma || cell.find_first_of(".,") != std::string_view::npos);
  return words.size() > 1 && !isOne &&
         std::ranges::all_of(words, [](std::string_view word) { return numberIn(word).has_value(); });
}

bool cutsIntoPoint(std::string_view line, Separator separator) {
  Cells cells;
  splitCells(line, separator, cells);
  size_t numbers = 0;
  size_t empty = 0;
  for (const std::string_view cell : cells) {
    if (numbers < 3 && holdsSeveralNumbers(cell, separator)) return false;
    numbers += numberIn(cell) ? 1U : 0U;
    empty += cell.empty() || cell == "NA" ? 1U : 0U;
  }
  return numbers > 0 && numbers + empty >= 3;
}

/// Tabs that only line up the columns leave gaps among the first cells, but the same number of words in each
/// line.
bool arePaddedWithTabs(std::span<const std::string_view> lines, size_t names) {
  Cells cells;
  std::optional<size_t> words;
  size_t withGaps = 0;
  for (const std::string_view line : lines) {
    splitCells(line, Separator::Tab, cells);
    if (cells.size() >= 3 && std::count(cells.begin(), cells.begin() + 3, "") > 0) ++withGaps;
    std::erase(cells, "");
    if (cells.size() < std::max<size_t>(names, 3) ||
        std::exchange(words, cells.size()).value_or(cells.size()) != cells.size())
      return false;
  }
  return withGaps > 0;
}

}  // namespace

void splitCells(std::string_view line, Separator separator, Cells& cells) {
  cells.clear();
  line = withoutRemark(line);
  const auto isBlank = [](char c) { return isSpace(c) || c == ';'; };
  if (separator == Separator::Blanks) return cutCells(line, false, isBlank, cells);
  if (separator == Separator::Anything)
    return cutCells(
        line, false, [&](char c) { return isBlank(c) || c == ',' || c == '"'; }, cells);
  const char mark = separator == Separator::Space ? ' ' : "\t;|,"[static_cast<size_t>(separator)];
  cutCells(
      line, true, [mark](char c) { return c == mark; }, cells);
}

std::optional<Separator> separatorOf(std::span<const std::string_view> lines, size_t names) {
  using enum Separator;
  for (const Separator separator : {Tab, Semicolon, Bar, Comma, Blanks, Anything}) {
    const auto cut =
        std::ranges::count_if(lines, [&](std::string_view line) { return cutsIntoPoint(line, separator); });
    if (2 * cut > std::ssize(lines) && !(separator == Tab && arePaddedWithTabs(lines, names)))
      return separator;
  }
  return std::nullopt;
}

bool isWholeNumber(std::string_view cell) {
  return !cell.empty() && cell.find_first_not_of(allDigits) == std::string_view::npos;
}

bool mayBeThousands(std::string_view before, std::string_view after) {
  return mayLeadThousands(before) && std::min(after.find_first_not_of(allDigits), after.size()) == 3;
}

char groupingShownBy(std::string_view cell) {
  const size_t last = cell.find_last_of(".,");
  if (last == std::string_view::npos || mayBeEitherMark(cell, last)) return 0;
  const bool isRepeated = cell.find(cell[last]) != last;
  return isRepeated ? cell[last] : cell[last] == '.' ? ',' : '.';
}

std::optional<double> numberIn(std::string_view cell, char grouping) {
  if (grouping != '.') {
    if (const std::optional<double> plain = parseNumber(cell)) return plain;
  }
  if (cell.find(".#") != std::string_view::npos || cell.find(",#") != std::string_view::npos)
    return NAN;  // Windows writes 1.#QNAN.
  std::string text = plainlySpelt(cell);
  if (text.ends_with(',')) return std::nullopt;
  if (const char shown = groupingShownBy(text)) grouping = shown;
  size_t kept = 0;
  bool isInFraction = false;
  for (size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c != grouping && c != ' ' && c != '\'') {
      isInFraction = isInFraction || c == ',' || c == '.';
      text[kept++] = c == ',' ? '.' : c;
      continue;
    }
    // A group has three digits, or in India two before the last.
    const size_t end = std::min(text.find_first_not_of(allDigits, i + 1), text.size());
    const bool isGroup = end == i + 4 || (c == ',' && end == i + 3 && text[end] == ',');
    if (!isGroup || isInFraction || kept == 0 || !isDigit(text[kept - 1])) return std::nullopt;
  }
  return parseNumber(std::string_view(text).substr(0, kept));
}

}  // namespace headlight
