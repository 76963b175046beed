// FBX as text: "Name: value, value { children }", with comments after a semicolon.
#include "core/base/text/strings.h"
#include "core/formats/fbx/element.h"

namespace headlight::fbx {
namespace {

class TextParser {
 public:
  TextParser(std::string_view text, const ModelSource& source) : rest_(text), source_(source) {}

  void readChildren(Element& parent, int depth) {
    if (depth > limits::nesting) refuse(fmt::format("its braces nest past the limit of {}", limits::nesting));
    for (skipGaps(); !rest_.empty(); skipGaps()) {
      if (rest_[0] == '}' && depth > 0) return rest_.remove_prefix(1);
      if (rest_[0] == '{' && !parent.children.empty()) {
        rest_.remove_prefix(1);
        readChildren(parent.children.back(), depth + 1);
      } else {
        readWord(parent);
      }
    }
    if (depth > 0) refuse("it ends before its braces close, so it is cut short");
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const {
    throw InputError(source_.at(line_), "{}; export or copy it again", cause);
  }

  std::string_view take(size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(taken.size());
    line_ += static_cast<int>(std::count(taken.begin(), taken.end(), '\n'));
    return taken;
  }

  void skipGaps() {
    while (!rest_.empty() && (isSpace(rest_[0]) || rest_[0] == ',' || rest_[0] == ';'))
      take(rest_[0] == ';' ? rest_.find('\n') : 1);
  }

  /// A name starts an element, and a value belongs to the latest.
  void readWord(Element& parent) {
    const bool isQuoted = rest_[0] == '"';
    const auto endsWord = [](char c) {
      return isSpace(c) || c == ',' || c == ':' || c == '{' || c == '}' || c == ';';
    };
    const size_t length =
        isQuoted ? rest_.find('"', 1)
                 : static_cast<size_t>(std::find_if(rest_.begin(), rest_.end(), endsWord) - rest_.begin());
    if (length == std::string_view::npos) refuse("a quotation mark is never closed");
    const std::string_view word = take(isQuoted ? length + 1 : std::max<size_t>(length, 1));
    while (!rest_.empty() && rest_[0] == ' ') rest_.remove_prefix(1);
    if (!isQuoted && rest_.starts_with(':')) {
      rest_.remove_prefix(1);
      parent.children.push_back({.name = word, .line = line_});
      return;
    }
    if (length == 0 || parent.children.empty())
      refuse(quote(word) + " stands where a name and a colon belong");
    Element& element = parent.children.back();
    if (isQuoted) return element.texts.push_back(word.substr(1, word.size() - 2));
    addValue(element, word);
  }

  void addValue(Element& element, std::string_view word) const {
    if (const auto whole = element.ids.size() < 2 ? parseInteger(word) : std::nullopt)
      return element.addInteger(*whole);
    if (const std::optional<double> number = parseNumber(word)) return element.numbers.push_back(*number);
    if (word.find(".#") != std::string_view::npos)
      return element.numbers.push_back(NAN);  // Windows' "1.#IND".
    if (element.name == "a") refuse(quote(word) + " in an array is not a number");
    // What is left is an array's "*length", or a flag such as "T".
  }

  std::string_view rest_;
  const ModelSource& source_;
  int line_ = 1;
};

}  // namespace

Element parseText(std::string_view text, const ModelSource& source) {
  Element root;
  TextParser(text, source).readChildren(root, 0);
  return root;
}

}  // namespace headlight::fbx
