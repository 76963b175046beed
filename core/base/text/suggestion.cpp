#include "core/base/text/suggestion.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "core/base/text/strings.h"

namespace headlight {
namespace {

/// Our name for a key, flag or command, then the words that people try for it.
constexpr auto usualGuesses = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"diffuse", " color colour base_color albedo "},
    {"material", " color colour texture "},
    {"cutoff", " angle cone outer "},
    {"shadow", " cast_shadow cast_shadows castshadow "},
    {"effects", " shadows ground occlusion outline "},
    {"image", " size background samples width height "},
    {"target", " look_at lookat center centre "},
    {"position", " location translate translation eye "},
    {"model", " file path mesh src "},
    {"background", " bg transparent "},
    {"size", " width height resolution res "},
    {"frames", " count views n "},
    {"pass", " depth mask normals "},
    {"output", " format "},
    {"orbit", " turntable spin rotate "},
    {"batch", " thumbnails thumbnail thumbs "},
});

size_t editDistance(std::string_view a, std::string_view b) {
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), size_t{0});
  for (const char letter : a) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j <= b.size(); ++j) {
      const size_t substitution = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({substitution, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

std::string bareWord(std::string_view word) {
  return lowered(word.substr(word.starts_with("--") ? 2 : 0, 64));
}

/// How far a word is from a choice, in half edits: one wrong letter gives 2.
size_t remoteness(const std::string& given, const std::string& choice) {
  for (const auto& [ours, guesses] : usualGuesses) {
    if (ours == choice && guesses.find(' ' + given + ' ') != std::string_view::npos) return 3;
  }
  const size_t edits = editDistance(given, choice);
  const bool isClose = edits < (given.size() > 3 ? 3 : 2) && edits < choice.size();
  return isClose ? 2 * edits : given.size() >= 3 && choice.starts_with(given) ? 5 : SIZE_MAX;
}

}  // namespace

std::string suggestion(std::string_view given, const std::vector<std::string>& choices) {
  if (choices.empty()) return "none is defined";
  const auto score = [word = bareWord(given)](const std::string& choice) {
    return remoteness(word, bareWord(choice));
  };
  const auto best = std::min_element(choices.begin(), choices.end(),
                                     [&](const auto& a, const auto& b) { return score(a) < score(b); });
  return score(*best) != SIZE_MAX ? "did you mean " + quote(*best) + "?"
                                  : "use one of: " + joined(choices, ", ");
}

}  // namespace headlight
