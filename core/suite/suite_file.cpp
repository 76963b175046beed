#include "core/suite/suite_file.h"

#include <set>

#include "core/base/limits.h"
#include "core/base/text/strings.h"
#include "core/document/key_table.h"

namespace headlight {
namespace {

/// A word may be written as YAML's own list, as in [--color, [1, 0, 0]].
std::string wordOf(const Node& node) {
  if (!node.isList()) return readText(node);
  std::vector<std::string> items(node.items.size());
  std::transform(node.items.begin(), node.items.end(), items.begin(), wordOf);
  return "[" + joined(items, ",") + "]";
}

std::vector<std::string> readArgs(const Node& args) {
  if (!args.isList())
    throw InputError(args.where, "expected a list of words here; write it like [--size, 256, --color, red]");
  std::vector<std::string> words;
  for (const Node& item : args.items) {
    // A flag and its value may be one item.
    const std::string word = wordOf(item);
    const size_t gap = word.starts_with("--") ? word.find_first_of("= ") : std::string::npos;
    const bool isPair = gap != std::string::npos && word[gap] == ' ';
    words.push_back(isPair ? word.substr(0, gap) : word);
    if (isPair) words.emplace_back(trimmed(word.substr(gap)));
  }
  return words;
}

std::string readCaseName(const Node& node) {
  const std::string& name = readText(node);
  const std::vector<std::string> steps = split(name, '/');
  const auto isUnsafe = [](const std::string& step) {
    constexpr size_t longest = 250;
    const auto isOdd = [](char c) { return (c >= 0 && c < ' ') || c == '\\'; };
    return step.empty() || step == "." || step == ".." || step.size() > longest ||
           std::any_of(step.begin(), step.end(), isOdd);
  };
  if (std::any_of(steps.begin(), steps.end(), isUnsafe)) {
    throw InputError(
        node.where,
        "{} cannot name a file inside the goldens folder; use a name like 'teapot' or 'toon/teapot'",
        quote(name));
  }
  return name;
}

/// A list's items, or the one value that stands in its place.
std::span<const Node> oneOrMore(const Node& node) {
  return node.isList() ? std::span(node.items) : std::span(&node, 1);
}

std::vector<std::string> readAovNames(const Node& node) {
  std::vector<std::string> aovs;
  for (const Node& item : oneOrMore(node)) aovs.push_back(readText(item));
  return aovs;
}

std::vector<Variation> readVariations(const Node& node) {
  if (!node.isMap())
    throw InputError(node.where, "expected a map of lists here; write it like {{azimuth: [0, 90]}}");
  std::vector<Variation> variations;
  for (size_t i = 0; i < node.keys.size(); ++i) {
    Variation& variation = variations.emplace_back(Variation{node.keys[i].text});
    if (variation.key.starts_with("--")) variation.key.erase(0, 2);
    for (const Node& value : oneOrMore(node.items[i])) variation.values.push_back(wordOf(value));
    if (variation.values.empty())
      throw InputError(node.items[i].where, "{} has no values; list some, as in [0, 90]",
                       quote(variation.key));
  }
  std::stable_sort(variations.begin(), variations.end(),
                   [](const Variation& a, const Variation& b) { return a.key < b.key; });
  return variations;
}

/// YAML takes [0,0,80,20] for four numbers, which is one rectangle, and [0,0,8,8, 9,9,4,4] for two.
void addIgnored(const Node& node, std::vector<IgnoredRegion>& regions) {
  const auto isNumber = [](const Node& item) { return item.isScalar() && parseNumber(item.text); };
  const std::span<const Node> items = oneOrMore(node);
  for (size_t i = 0; i < items.size();) {
    const Node& first = items[i++];
    if (first.isList()) {
      addIgnored(first, regions);
      continue;
    }
    std::vector<std::string> words = {readText(first)};
    while (isNumber(first) && words.size() < 4 && i < items.size() && isNumber(items[i]))
      words.push_back(items[i++].text);
    regions.emplace_back(IgnoredRegion{joined(words, ",")}).rectangle(first.where);
  }
}

std::vector<Amount> readAmounts(const Node& node) {
  std::vector<Amount> amounts;
  for (const Node& item : oneOrMore(node)) {
    const Amount amount{readConstant(item, Range::notNegative()), item.text.find('.') != std::string::npos};
    const bool isLevels =
        amount.value == std::floor(amount.value) && !(amount.hasPoint && node.items.size() > 1);
    if (isLevels) readWhole(item, 0, UINT8_MAX);
    amounts.push_back(amount);
  }
  return amounts;
}

/// The keys that a case and `defaults` both have.
std::vector<KeyRow<SuiteEntry>> sharedRows() {
  using namespace values;
  using enum Mode;
  return {
      {"args", plain(ValueType::Special, "a list of words"),
       "The flags to draw it with, such as `[--shading, toon]`. They are added after those of `defaults`."},
      {"vary", plain(ValueType::Named, "a map of lists"),
       "Repeats the case for each listed value of a flag or a scene key, as in `{azimuth: [0, 90]}`."},
      {"mode", [](SuiteEntry& entry) -> Mode& { return entry.mode; },
       choice<Mode>({{nameOf(Render), Render},
                     {nameOf(Orbit), Orbit},
                     {nameOf(Animate), Animate},
                     {nameOf(Views), Views}}),
       "The command that draws it."},
      {"frames",
       &SuiteEntry::frames,
       whole(1, limits::frames),
       "How many frames are drawn, in any mode but `render`.",
       {.byDefault = "4"}},
      {"passes", &SuiteEntry::aovs, custom(readAovNames, "a list of names"),
       "The [passes](data-sets.md#passes) that are checked besides the colour."},
      {"tolerance",
       plain(ValueType::Special, "a number, or a list of two"),
       "How many levels of 255 a pixel may differ by. A number with a decimal point is for the `depth` and "
       "`position` passes, in world units. `[4, 0.01]` sets both.",
       {.byDefault = "2"}},
      {"max_diff",
       plain(ValueType::Special, "a count, or a share such as `0.1%`"),
       "How many pixels of each golden may differ by more than `tolerance`.",
       {.byDefault = "0"}},
      {"exact", [](SuiteEntry& entry) -> bool& { return entry.tolerance.exact; }, boolean(),
       "Counts [edge noise](comparison.md#edge-noise) as a difference too."},
      {"ignore", plain(ValueType::Special, "`[x, y, w, h]`, a mask's path, or a list of them"),
       "The regions that are not compared. They are added to those of `defaults`."},
      {"max_distance",
       [](SuiteEntry& entry) -> std::optional<double>& { return entry.maxDistance; },
       constant(Range::notNegative()),
       "How far the surface may move, in the file's unit.",
       {.byDefault = "0.1% of the model's size"}},
      {"check_model",
       [](SuiteEntry& entry) -> std::optional<bool>& { return entry.checksModel; },
       boolean(),
       "The case fails if the model differs from [its record](#what-a-test-catches), whatever the picture "
       "shows.",
       {.byDefault = "true, unless there is `ignore` and no `max_distance`"}},
      {"check_bounds", [](SuiteEntry& entry) -> bool& { return entry.checksBounds; }, boolean(),
       "The case fails if the scene's bounds have changed by more than 1%."},
      {"lenient", [](SuiteEntry& entry) -> bool& { return entry.isLenient; }, boolean(),
       "Lets the case pass with a picture that is [blank or incomplete](commands.md#incomplete-pictures)."},
  };
}

const KeyTable<SuiteEntry>& defaultsKeys() {
  static const KeyTable<SuiteEntry> table("'defaults'", sharedRows());
  return table;
}

const KeyTable<SuiteEntry>& caseKeys() {
  using namespace values;
  static const KeyTable<SuiteEntry> table("a case", [] {
    std::vector<KeyRow<SuiteEntry>> rows = sharedRows();
    rows.insert(rows.begin(), {{"name",
                                &SuiteEntry::name,
                                custom(readCaseName, "text", ValueType::Text),
                                "The case's name, which is also the path of its goldens in their folder.",
                                {.byDefault = "required"}},
                               {"input",
                                &SuiteEntry::input,
                                text(),
                                "A model, a scene file, or a pattern that matches several.",
                                {.byDefault = "required"}}});
    return rows;
  }());
  return table;
}

Fields readCase(const KeyTable<SuiteEntry>& keys, const Node* node, SuiteEntry& entry) {
  const Fields fields = keys.read(node, entry);
  if (const Node* args = fields["args"]) {
    for (std::string& word : readArgs(*args)) entry.args.push_back(std::move(word));
  }
  if (const Node* vary = fields["vary"]) entry.variations = readVariations(*vary);
  if (const Node* amounts = fields["tolerance"]) entry.tolerance.setAmounts(readAmounts(*amounts));
  if (const Node* maxDiff = fields["max_diff"])
    entry.tolerance.setMaxDiff(readText(*maxDiff), maxDiff->where);
  if (const Node* ignore = fields["ignore"]) addIgnored(*ignore, entry.tolerance.ignored);
  return fields;
}

/// Turns `frames` and `passes` into flags. The colour picture is always drawn, since it holds the bounds.
void addModeFlags(const Fields& own, SuiteEntry& entry) {
  std::vector<std::string>& args = entry.args;
  const auto has = [&](std::string_view flag) { return givesFlag(args, flag); };
  if (const Node* frames = own["frames"]; frames != nullptr && entry.mode == Mode::Render)
    throw InputError(frames->where, "a still has one frame; add 'mode: orbit', 'animate' or 'views'");
  if (own["frames"] != nullptr && own["args"] != nullptr && givesFlag(readArgs(*own["args"]), "--frames"))
    throw InputError(entry.where, "this case has both 'frames' and --frames; drop one");
  const bool isCounted = has("--frames") || has("--from-cameras") || (has("--fps") && !entry.frames);
  if (entry.mode != Mode::Render && (own["frames"] != nullptr || !isCounted))
    args.insert(args.end(), {"--frames", std::to_string(entry.frames.value_or(4))});
  if (entry.aovs.empty() && !has("--pass")) return;
  std::erase(entry.aovs, "color");
  entry.aovs.insert(entry.aovs.begin(), "color");
  args.insert(args.end(), {"--pass", joined(entry.aovs, ",")});
}

}  // namespace

bool givesFlag(const std::vector<std::string>& args, std::string_view flag) {
  return std::any_of(args.begin(), args.end(),
                     [&](const std::string& word) { return word.substr(0, word.find('=')) == flag; });
}

const Section& suiteKeys() {
  using namespace values;
  static const KeyTable<Suite> table(
      "a suite",
      {
          {"version", plain(ValueType::Whole, "1"), "The version of the suite format.", {.byDefault = "1"}},
          {"goldens",
           plain(ValueType::Text, "a folder"),
           "The folder of the goldens and their records.",
           {.byDefault = "`goldens`"}},
          {"defaults", nested(ValueType::Section, defaultsKeys),
           "Keys that apply to every case, unless the case sets them itself."},
          {"cases", nested(ValueType::List, caseKeys), "The pictures to check.", {.byDefault = "required"}},
      });
  return table;
}

Suite readSuite(const fs::path& path) {
  const Node document = readDocument(path);
  checkVersion(document, "suite");
  const Fields fields(&document, suiteKeys());
  Suite suite{.file = path};
  const Node* goldens = fields["goldens"];
  suite.writtenGoldens = replaced(goldens != nullptr ? readText(*goldens) : "goldens", "\\", "/");
  suite.goldens = suite.folder() / suite.writtenGoldens;
  SuiteEntry defaults;
  readCase(defaultsKeys(), fields["defaults"], defaults);

  std::set<std::string> names;
  const Node& cases = fields.required("cases");
  for (const Node& node : readList(cases)) {
    SuiteEntry& entry = suite.entries.emplace_back(defaults);
    entry.where = node.where;
    const Fields own = readCase(caseKeys(), &node, entry);
    own.required("name");
    own.required("input");
    entry.family = entry.name;
    addModeFlags(own, entry);
    if (!names.insert(lowered(entry.name)).second)
      throw InputError(node.where, "two cases are named {}; give each its own name", quote(entry.name));
  }
  if (suite.entries.empty())
    throw InputError(cases.where, "the suite has no cases; add one like {{name: teapot, input: teapot.obj}}");
  return suite;
}

}  // namespace headlight
