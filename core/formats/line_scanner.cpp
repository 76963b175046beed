#include "core/formats/line_scanner.h"

#include <fast_float/fast_float.h>

#include "core/base/text/text.h"

namespace headlight {

std::string_view LineScanner::takeRawLine() {
  ++linesRead_;
  return takeTrimmedLine(text_);
}

bool LineScanner::nextLine() {
  while (!text_.empty()) {
    rest_ = takeRawLine();
    line_ = linesRead_;
    if (atLineEnd()) continue;
    if (rest_.ends_with('\\')) {
      joined_ = rest_;
      while (joined_.ends_with('\\')) {
        joined_.back() = ' ';
        joined_ += takeRawLine();
      }
      rest_ = joined_;
    }
    return true;
  }
  rest_ = {};
  return false;
}

std::optional<double> LineScanner::toNumber(std::string_view word) {
  if (const std::optional<double> plain = parseNumber(word)) return plain;
  if (word.find(".#") != std::string_view::npos || word.find(",#") != std::string_view::npos) return NAN;
  word = word.substr(0, word.find('#'));
  if (word.ends_with(',') || word.ends_with(';') || word.ends_with('f')) word.remove_suffix(1);
  const std::optional<double> value =
      parseNumber(replaced(replaced(replaced(lowered(word), ",", "."), "d", "e"), unicodeMinus, "-"));
  if (value && !sawDecimalComma_ && word.find(',') != std::string_view::npos) {
    sawDecimalComma_ = true;
    log_.note(here(), "commas are read as decimal points, as in {}", quote(word));
  }
  return value;
}

double LineScanner::anyNumber(std::string_view what) {
  // Nearly every number is plain, and is read here in one pass.
  skipSpace();
  double plain = 0;
  const char* lineEnd = rest_.data() + rest_.size();
  const auto [end, error] = fast_float::from_chars(rest_.data(), lineEnd, plain);
  if (error == std::errc() && (end == lineEnd || isSpace(*end))) {
    rest_ = {end, lineEnd};
    return plain;
  }
  const std::string_view text = word();
  if (text.empty())
    throw InputError(here(), "the line ends before {} does; complete it, or export it again", what);
  const std::optional<double> value = toNumber(text);
  if (!value)
    throw InputError(here(), "{} in {} is not a number; write numbers like 1.5, with spaces between",
                     quote(text), what);
  return *value;
}

double LineScanner::number(std::string_view what) {
  const double value = anyNumber(what);
  if (!std::isfinite(value)) throw InputError(here(), "{} is infinite or not a number; correct it", what);
  return value;
}

long long LineScanner::integer(std::string_view what) {
  const double value = number(what);
  if (value != std::floor(value) || std::abs(value) > 1e18) {
    throw InputError(here(), "{} must be a whole number, not {}; correct it", what, value);
  }
  return static_cast<long long>(value);
}

}  // namespace headlight
