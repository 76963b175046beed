#include "core/model/choice.h"

#include "core/base/text/strings.h"

namespace headlight {

std::optional<size_t> findChoice(const std::vector<std::string>& names, const std::string& text) {
  const auto named = std::find(names.begin(), names.end(), text);
  if (named != names.end()) return named - names.begin();
  const auto index = static_cast<size_t>(parseInteger(text).value_or(-1));
  if (index < names.size()) return index;
  const auto alike = std::find_if(names.begin(), names.end(), [&](const std::string& name) {
    return equalIgnoringCase(name, text) || equalIgnoringCase(name.substr(name.rfind('|') + 1), text);
  });
  if (alike != names.end()) return alike - names.begin();
  return std::nullopt;
}

std::string choiceList(const std::vector<std::string>& names) {
  constexpr size_t mostNamed = 100;
  std::vector<std::string> shown;
  for (size_t i = 0; i < std::min(names.size(), mostNamed); ++i)
    shown.push_back(names[i].empty() ? std::to_string(i) : quote(names[i]));
  if (names.size() > mostNamed) shown.push_back(fmt::format("and {} more", names.size() - mostNamed));
  return joined(shown, ", ");
}

std::optional<size_t> requireChoice(const std::vector<std::string>& names,
                                    const std::optional<Choice>& choice, std::string_view kind,
                                    const Location& model) {
  if (!choice) return std::nullopt;
  if (const std::optional<size_t> index = findChoice(names, choice->text)) return index;
  throw InputError(choice->where, "there is no {} {} in {}; {}", kind, quote(choice->text), quote(model.file),
                   names.empty() ? "it has none, so leave this out"
                                 : "give an index from 0, or one of " + choiceList(names));
}

}  // namespace headlight
