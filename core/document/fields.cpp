#include "core/document/fields.h"

#include "core/base/text/strings.h"
#include "core/base/text/suggestion.h"
#include "core/base/text/text.h"
#include "core/document/keyframes.h"
#include "core/image/color.h"

namespace headlight {
namespace {

bool hasOpenBracket(const std::string& text) {
  return std::count(text.begin(), text.end(), '(') > std::count(text.begin(), text.end(), ')');
}

/// People leave out the '#', which starts a comment in shells and in YAML. What is also a number stays one,
/// unless it is six digits in a flag.
std::optional<vec3> namedColor(const Node& node) {
  const std::string text(trimmed(node.text));
  const bool mayBeHex = !parseNumber(text) || (node.fromFlag && text.size() == 6);
  const std::optional<vec3> color = parseColor(text);
  return color || !mayBeHex ? color : parseColor("#" + text);
}

}  // namespace

void checkVersion(const Node& document, std::string_view kind) {
  const Node* version = document.find("version");
  if (version == nullptr || parseNumber(version->text) == 1) return;
  throw InputError(version->where, "{} version {} is not known; write 'version: 1', or update Headlight",
                   kind, quote(version->text));
}

const std::string& readText(const Node& node) {
  if (!node.isScalar())
    throw InputError(node.where, "expected text here; write a word or a name, in quotes if need be");
  return node.text;
}

bool readBoolean(const Node& node) {
  const std::string word = lowered(node.text);
  if (word == "true" || word == "yes" || word == "on" || word == "1") return true;
  if (word == "false" || word == "no" || word == "off" || word == "0") return false;
  throw InputError(node.where, "{} is not a switch; write true or false", quote(node.text));
}

double readConstant(const Node& node, const Range& range) {
  const Quantity quantity(node, range);
  if (quantity.moves())
    throw InputError(node.where, "this value cannot change with time; write it without t or keys");
  return quantity.at(0);
}

int readWhole(const Node& node, int least, int most) {
  const double value = readConstant(node);
  if (value != std::floor(value) || value < least || value > most) {
    throw InputError(node.where, "{} is out of range; give a whole number from {} to the limit of {}",
                     quote(node.text), least, most);
  }
  return static_cast<int>(value);
}

const std::vector<Node>& readList(const Node& node) {
  if (!node.isList())
    throw InputError(node.where, "expected a list here; start each item with '- ', or write [] for none");
  return node.items;
}

std::vector<Node> numbersIn(const Node& node) {
  std::vector<Node> numbers;
  if (node.isScalar() && node.fromFlag && splitList(node.text).size() > 1) {
    for (const std::string& text : splitList(node.text)) numbers.emplace_back(node).text = text;
  }
  if (!node.isList()) return numbers;
  for (const Node& item : node.items) {
    // YAML splits [max(t, 1), 0] at every comma.
    if (!numbers.empty() && hasOpenBracket(numbers.back().text)) {
      numbers.back().text += "," + item.text;
    } else {
      numbers.push_back(item);
    }
  }
  return numbers;
}

Triple readVector(const Node& node, const Range& range) {
  if (hasKeyframes(node))
    return Keyframes(node).triple([&](const Node& value) { return readVector(value, range); });
  const std::vector<Node> numbers = numbersIn(node);
  if (numbers.size() != 3) {
    for (const Node& number : numbers) readText(number);
    if (!numbers.empty() && hasOpenBracket(numbers.back().text)) readConstant(numbers.back());
    throw InputError(node.where, "expected three numbers here; write them as {}, with points for decimals",
                     node.fromFlag ? "1,0.5,0" : "[1, 0.5, 0]");
  }
  return Triple{Quantity(numbers[0], range), Quantity(numbers[1], range), Quantity(numbers[2], range)};
}

bool isGrey(const Node& node) {
  if (hasKeyframes(node)) {
    const Keyframes keyframes(node);
    return std::all_of(keyframes.values().begin(), keyframes.values().end(), isGrey);
  }
  return node.isScalar() && numbersIn(node).empty() && !namedColor(node);
}

Triple readColor(const Node& node) {
  if (node.kind == Node::Kind::Null) {
    throw InputError(node.where,
                     "the colour is missing; put \"#rrggbb\" in quotes, since # starts a comment");
  }
  if (hasKeyframes(node)) return Keyframes(node).triple(readColor);
  if (!node.isScalar() || !numbersIn(node).empty()) return readVector(node);
  if (const std::optional<vec3> color = namedColor(node)) return {color->r, color->g, color->b};
  const bool isWord = node.text.find_first_of("0123456789(*/+-") == std::string::npos && node.text != "t" &&
                      node.text != "pi";
  if (isWord || node.text.starts_with('#')) {
    throw InputError(node.where, "{} is not a colour; write a CSS name, \"#rrggbb\", [r, g, b] or one number",
                     quote(node.text));
  }
  return Triple(Quantity(node, {}));
}

Fields::Fields(const Node* node, const Section& section) : node_(node), section_(section) {
  if (node == nullptr || node->kind == Node::Kind::Null) return;
  std::vector<std::string> names;
  for (const Key& key : section.keys) names.emplace_back(key.name);
  if (!node->isMap()) {
    throw InputError(node->where, "expected {} here; write 'key: value' pairs with the keys {}", section.noun,
                     joined(names, ", "));
  }
  for (const Node& key : node->keys) {
    if (section.find(key.text) != nullptr) continue;
    std::string cure = suggestion(key.text, names);
    if (parseNumber(key.text)) cure = "write decimals with a point, as in 0.5, and vectors in [brackets]";
    if (key.text.find(':') != std::string::npos) cure = "put a space after the colon";
    if (std::ranges::any_of(node->items, hasOpenBracket, &Node::text))
      cure = "put an expression that has a comma in quotes";
    throw InputError(key.where, "unknown key {} in {}; {}", quote(key.text), section.noun, cure);
  }
}

const Node& Fields::required(std::string_view key) const {
  if (const Node* value = (*this)[key]) return *value;
  const std::string choices = joined(section_.find(key)->value.choices, ", ");
  throw InputError(node_->where, "{} needs the key '{}'; add it{}", section_.noun, key,
                   choices.empty() ? "" : " with one of: " + choices);
}

size_t readChoice(const Node& node, const Key& key) {
  const std::vector<std::string>& choices = key.value.choices;
  const std::string word = replaced(lowered(trimmed(node.text)), unicodeMinus, "-");
  const bool isSignedAxis = word.size() == 2 && word[0] == '+';
  const auto found = std::find(choices.begin(), choices.end(), word.substr(isSignedAxis ? 1 : 0));
  if (found == choices.end()) {
    throw InputError(node.where, "{} is not a value for '{}'; {}", quote(node.text), key.name,
                     suggestion(node.text, choices));
  }
  return static_cast<size_t>(found - choices.begin());
}

}  // namespace headlight
