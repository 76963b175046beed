// A point on each line of a text. No standard says what follows x, y and z, so a heading or the values must
// tell.
#include "core/base/text/text.h"
#include "core/formats/formats.h"
#include "core/formats/line_scanner.h"
#include "core/formats/points/cloud_builder.h"
#include "core/formats/up_axis.h"

namespace headlight {
namespace {

/// Cuts a line at spaces and semicolons, and at commas unless those are decimal points.
void splitColumns(std::string_view line, std::vector<std::string_view>& words) {
  line = line.substr(0, line.find('#'));
  for (const bool commasSeparate : {false, true}) {
    words.clear();
    const auto isGap = [&](char c) {
      return isSpace(c) || c == ';' || c == '"' || (commasSeparate && c == ',');
    };
    for (size_t start = 0, end = 0; start < line.size(); start = end + 1) {
      end = static_cast<size_t>(std::find_if(line.begin() + start, line.end(), isGap) - line.begin());
      if (end > start && line.substr(start, end - start) != ",")
        words.push_back(line.substr(start, end - start));
    }
    if (words.size() >= 3) return;
  }
}

/// The first of three columns each.
struct XyzLayout {
  size_t position = 0;
  std::optional<size_t> normal;
  std::optional<size_t> color;

  size_t width() const { return std::max({position, normal.value_or(0), color.value_or(0)}) + 3; }
};

class XyzReader {
 public:
  XyzReader(const ModelSource& source, std::string_view text)
      : scanner_(text, source.path.string(), source.log()) {}

  Model read() {
    CloudBuilder cloud;
    if (!skipHeading()) return cloud.finish();
    const XyzLayout layout = layout_ ? *layout_ : layoutByValues();
    do {
      splitColumns(scanner_.rest(), words_);
      if (words_.front().starts_with("//")) continue;
      if (words_.size() < layout.width()) {
        throw InputError(scanner_.here(),
                         "the line has {} of the {} numbers of a point; complete it, or export it again",
                         words_.size(), layout.width());
      }
      cloud.add(triple(layout.position),
                layout.normal ? std::optional<vec3>(triple(*layout.normal)) : std::nullopt,
                layout.color ? std::optional(vec4(triple(*layout.color), -1)) : std::nullopt);
    } while (nextWords());
    return cloud.finish();
  }

 private:
  bool nextWords() {
    while (scanner_.nextLine()) {
      splitColumns(scanner_.rest(), words_);
      if (!words_.empty()) return true;
    }
    return false;
  }

  /// Moves to the first point, past a title, a count, or the columns' names.
  bool skipHeading() {
    constexpr int mostLines = 32;
    for (int line = 0; nextWords(); ++line) {
      const auto isNumber = [&](std::string_view word) { return scanner_.toNumber(word).has_value(); };
      if (line == mostLines || (words_.size() > 1 && isNumber(words_[0]) && isNumber(words_[1]))) return true;
      readNames();
    }
    return false;
  }

  void readNames() {
    std::vector<std::string> names;
    for (const std::string_view word : words_)
      names.push_back(replaced(replaced(lowered(word), "//", ""), ",", ""));
    std::erase(names, "");
    const auto columnOf = [&](std::string_view choices) -> std::optional<size_t> {
      for (size_t i = 0; i + 2 < names.size(); ++i) {
        if (choices.find("|" + names[i] + " " + names[i + 1] + " " + names[i + 2] + "|") !=
            std::string_view::npos)
          return i;
      }
      return std::nullopt;
    };
    if (const std::optional<size_t> position = columnOf("|x y z|"))
      layout_ = {*position, columnOf("|nx ny nz|normal_x normal_y normal_z|"),
                 columnOf("|r g b|red green blue|rf gf bf|")};
  }

  double number(size_t column) {
    const std::optional<double> value = scanner_.toNumber(words_[column]);
    if (!value)
      throw InputError(scanner_.here(), "{} is not a number; write x, y and z on each line, as in '1.5 2 3'",
                       quote(words_[column]));
    return *value;
  }

  dvec3 triple(size_t first) { return dvec3{number(first), number(first + 1), number(first + 2)}; }

  /// Rows from all over the file.
  std::vector<std::vector<double>> sampleRows() const {
    std::vector<std::vector<double>> rows;
    std::vector<std::string_view> words;
    LineScanner ahead(scanner_);
    size_t line = 0;
    do {
      if (++line > 1000 && line % 1000 != 0) continue;
      splitColumns(ahead.rest(), words);
      if (words.size() != words_.size()) continue;
      std::vector<double>& row = rows.emplace_back();
      for (const std::string_view word : words) row.push_back(ahead.toNumber(word).value_or(NAN));
    } while (ahead.nextLine());
    return rows;
  }

  /// Normals have length 1. Colours are whole numbers, or run from 0 to 1.
  XyzLayout layoutByValues() const {
    XyzLayout layout;
    if (words_.size() < 6) return layout;
    const std::vector<std::vector<double>> rows = sampleRows();
    const auto all = [&](size_t first, const auto& holds) {
      return std::all_of(rows.begin(), rows.end(), [&](const auto& row) {
        return holds(dvec3(row[first], row[first + 1], row[first + 2]));
      });
    };
    const auto isUnit = [](const dvec3& v) {
      return !(std::abs(glm::length(v) - 1) > 0.02) || v == dvec3(0);
    };
    const auto isLevels = [](const dvec3& v) { return v == glm::clamp(glm::floor(v), 0.0, 65535.0); };
    const auto isShares = [](const dvec3& v) { return v == glm::clamp(v, 0.0, 1.0); };
    for (size_t first = 3; first + 3 <= words_.size() && !layout.normal; ++first) {
      if (all(first, isUnit)) layout.normal = first;
    }
    for (size_t first = 3; first + 3 <= words_.size(); ++first) {
      const bool isFree = !layout.normal || first + 3 <= *layout.normal || first >= *layout.normal + 3;
      if (!isFree || !(all(first, isLevels) || all(first, isShares))) continue;
      // Of four that could be, the first is a scanner's intensity, unless the last is an alpha or is written
      // as a float.
      const auto isAlpha = [&](const dvec3& v) { return v.z == rows[0][first + 2]; };
      const bool isOtherKind = words_[first + 2].find('.') != std::string_view::npos &&
                               words_[first + 1].find('.') == std::string_view::npos;
      if (!layout.color || (first == 4 && !all(first, isAlpha) && !isOtherKind)) layout.color = first;
    }
    return layout;
  }

  LineScanner scanner_;
  std::vector<std::string_view> words_;
  std::optional<XyzLayout> layout_;
};

}  // namespace

bool isMolecule(std::string_view bytes) {
  const std::vector<std::string> lines = split(bytes.substr(0, 4096), '\n');
  if (lines.size() < 3 || !parseInteger(trimmed(lines[0]))) return false;
  const std::string_view atom = trimmed(lines[2]);
  return !atom.empty() && atom[0] >= 'A' && atom[0] <= 'Z' && !atom.starts_with("NaN") &&
         !atom.starts_with("NAN");
}

Model readXyz(const ModelSource& source) {
  const Text text(source.bytes, source.at());
  if (isMolecule(text.view()))
    throw InputError(source.at(3),
                     "this lists a molecule's atoms, not points; export it as a mesh from a molecule viewer");
  Model model = XyzReader(source, text.view()).read();
  model.up = statedUpAxis(leadingComments(text.view()), source);
  return model;
}

}  // namespace headlight
