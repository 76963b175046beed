#include "core/formats/up_axis.h"

#include <set>

#include "core/base/text/strings.h"
#include "core/formats/exporters.h"

namespace headlight {
namespace {

/// A word is a run of letters and digits. A minus sign stays with a word that it starts.
std::vector<std::string> wordsOf(std::string_view text) {
  std::vector<std::string> words(1);
  for (const char c : lowered(text)) {
    const bool isPart =
        (c >= 'a' && c <= 'z') || isDigit(c) || c == '.' || (c == '-' && words.back().empty());
    if (isPart) words.back() += c;
    if (!isPart && !words.back().empty()) words.emplace_back();
  }
  for (std::string& word : words) {
    if (word.ends_with('.')) word.pop_back();  // A full stop, and not a file's ending.
  }
  return words;
}

}  // namespace

std::optional<Axis> statedUpAxis(std::string_view comments, const ModelSource& source,
                                 std::string_view ending) {
  // The names are in the order of Axis.
  constexpr std::array<std::string_view, 6> names = {"x", "y", "z", "-x", "-y", "-z"};
  std::vector<std::string> words = wordsOf(comments.substr(0, 1 << 14));
  std::erase_if(
      words, [](const std::string& word) { return word == "axis" || word == "is" || word == "direction"; });
  std::set<size_t> stated;
  for (size_t i = 0; i < words.size(); ++i) {
    if (words[i] != "up" && words[i] != "upaxis" && words[i] != "vertical") continue;
    const auto axisAt = [&](size_t at) {
      return static_cast<size_t>(
          (at < words.size() ? std::find(names.begin(), names.end(), words[at]) : names.end()) -
          names.begin());
    };
    // In "forward: Y, up: Z" the axis comes after, and in "Z up, Y forward" before.
    const bool followsForward =
        i >= 2 && (words[i - 2] == "forward" || words[i - 2] == "front") && axisAt(i + 1) < names.size();
    stated.insert(axisAt(i - 1) < names.size() && !followsForward ? axisAt(i - 1) : axisAt(i + 1));
  }
  stated.erase(names.size());
  if (stated.size() != 1) {
    if (ending.empty() || !isOneOf(ending, exporterOf(comments).zUpIn)) return std::nullopt;
    source.log().note(source.at(), "the program that wrote it has z up; --up or the key 'up' wins over that");
    return Axis::Z;
  }
  const auto axis = static_cast<Axis>(*stated.begin());
  if (axis == Axis::Y && exporterOf(comments).statesYForDown) return Axis::MinusY;
  if (axis != Axis::Y)
    source.log().note(source.at(), "a comment says that {} is up; --up or the key 'up' wins over that",
                      names[*stated.begin()]);
  return axis;
}

std::string_view leadingComments(std::string_view text) {
  size_t end = 0;
  while (end < text.size() && (text[end] == '#' || isSpace(text[end])))
    end = text[end] == '#' ? std::min(text.find('\n', end), text.size()) : end + 1;
  return text.substr(0, end);
}

}  // namespace headlight
