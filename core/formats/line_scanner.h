#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/base/log.h"
#include "core/base/math.h"
#include "core/base/text/strings.h"

namespace headlight {

/// Walks the lines of a text model, and the words and numbers on each. It knows how exporters spell numbers,
/// and its errors name the line. The text must have plain line feeds (see Text).
class LineScanner {
 public:
  LineScanner(std::string_view text, std::string file, Log& log, int linesBefore = 0)
      : text_(text), file_(std::move(file)), log_(log), line_(linesBefore), linesRead_(linesBefore) {}

  /// Moves to the next line that is neither blank nor a '#' comment. A final backslash joins two lines.
  bool nextLine();

  /// The next word of the line; empty at its end or at a '#' comment.
  std::string_view word() {
    skipSpace();
    size_t length = 0;
    while (length < rest_.size() && !isSpace(rest_[length])) ++length;
    const std::string_view found = rest_.substr(0, length);
    rest_.remove_prefix(length);
    if (!found.starts_with('#')) return found;
    return rest_ = {};
  }

  /// Gives `parse` the line from its next word on. It returns that word's length, or 0 to leave it unread.
  template <typename Parse>
  bool takeWord(const Parse& parse) {
    skipSpace();
    const size_t length = parse(rest_);
    rest_.remove_prefix(length);
    return length > 0;
  }

  bool atLineEnd() {
    skipSpace();
    return rest_.empty() || rest_[0] == '#';
  }

  /// What is left of the line, with any comment.
  std::string_view rest() const { return trimmed(rest_); }

  /// Bytes of text after the current line.
  size_t bytesLeft() const { return text_.size(); }

  /// The next word as a number that may be NaN, as unusable normals are. `what` names it in errors.
  double anyNumber(std::string_view what);
  /// The next word as a finite number.
  double number(std::string_view what);
  long long integer(std::string_view what);
  dvec3 point(std::string_view what) { return dvec3{number(what), number(what), number(what)}; }
  dvec3 anyVector(std::string_view what) { return dvec3{anyNumber(what), anyNumber(what), anyNumber(what)}; }

  /// A word as a number, with a decimal comma, a Fortran exponent, a trailing comma or Windows' "1.#QNAN".
  std::optional<double> toNumber(std::string_view word);

  int line() const { return line_; }
  Location here() const { return {file_, line_}; }

 private:
  void skipSpace() {
    size_t count = 0;
    while (count < rest_.size() && isSpace(rest_[count])) ++count;
    rest_.remove_prefix(count);
  }
  std::string_view takeRawLine();

  std::string_view text_;
  std::string_view rest_;
  std::string joined_;
  std::string file_;
  Log& log_;
  int line_;
  int linesRead_;
  bool sawDecimalComma_ = false;
};

}  // namespace headlight
