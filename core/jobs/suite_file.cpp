#include "core/jobs/suite_file.h"

#include <set>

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

/// Those that `defaults` has too.
std::vector<KeyRow<SuiteCase>> sharedRows() {
  using namespace values;
  return {
      {"args", plain(ValueType::Special, "a list of words"),
       "Picture flags and `--time`. A case's come after those of `defaults`."},
      {"tolerance", [](SuiteCase& entry) -> int& { return entry.tolerance.levels; }, whole(0, 255),
       "The levels of 255 by which a pixel may differ."},
      {"max_diff",
       plain(ValueType::Special, "a count, or a share such as `0.1%`"),
       "How many pixels may differ.",
       {.byDefault = "0"}},
      {"exact", [](SuiteCase& entry) -> bool& { return entry.tolerance.exact; }, boolean(),
       "Edge noise counts too."},
  };
}

const KeyTable<SuiteCase>& defaultsKeys() {
  static const KeyTable<SuiteCase> table("'defaults'", sharedRows());
  return table;
}

const KeyTable<SuiteCase>& caseKeys() {
  using namespace values;
  static const KeyTable<SuiteCase> table("a case", [] {
    std::vector<KeyRow<SuiteCase>> rows = sharedRows();
    rows.insert(
        rows.begin(),
        {{"name",
          &SuiteCase::name,
          custom(readCaseName, "text", ValueType::Text),
          "Its golden is NAME.png.",
          {.byDefault = "required"}},
         {"input", &SuiteCase::input, text(), "A model or a scene file.", {.byDefault = "required"}}});
    return rows;
  }());
  return table;
}

Fields readCase(const KeyTable<SuiteCase>& keys, const Node* node, SuiteCase& entry) {
  const Fields fields = keys.read(node, entry);
  if (const Node* args = fields["args"]) {
    for (std::string& word : readArgs(*args)) entry.args.push_back(std::move(word));
  }
  if (const Node* maxDiff = fields["max_diff"])
    entry.tolerance.setMaxDiff(readText(*maxDiff), maxDiff->where);
  return fields;
}

}  // namespace

const Section& suiteKeys() {
  using namespace values;
  static const KeyTable<Suite> table(
      "a suite",
      {
          {"version", plain(ValueType::Whole, "1"), "The version of the suite format.", {.byDefault = "1"}},
          {"goldens",
           plain(ValueType::Text, "a folder"),
           "The folder of golden images.",
           {.byDefault = "`goldens`"}},
          {"defaults", nested(ValueType::Section, defaultsKeys),
           "What holds for each case that does not say otherwise."},
          {"cases", nested(ValueType::List, caseKeys), "The pictures to check.", {.byDefault = "required"}},
      });
  return table;
}

Suite readSuite(const fs::path& path) {
  const Node document = readDocument(path);
  checkVersion(document, "suite");
  const Fields fields(&document, suiteKeys());
  Suite suite{.folder = path.parent_path()};
  const Node* goldens = fields["goldens"];
  suite.goldens = suite.folder / replaced(goldens != nullptr ? readText(*goldens) : "goldens", "\\", "/");
  SuiteCase defaults;
  readCase(defaultsKeys(), fields["defaults"], defaults);

  std::set<std::string> names;
  const Node& cases = fields.required("cases");
  for (const Node& node : readList(cases)) {
    SuiteCase& entry = suite.cases.emplace_back(defaults);
    entry.where = node.where;
    const Fields own = readCase(caseKeys(), &node, entry);
    own.required("name");
    own.required("input");
    // Names that differ only in case would share a file on macOS and Windows.
    if (!names.insert(lowered(entry.name)).second)
      throw InputError(node.where, "two cases are named {}; give each its own name", quote(entry.name));
  }
  if (suite.cases.empty())
    throw InputError(cases.where, "the suite has no cases; add one like {{name: teapot, input: teapot.obj}}");
  return suite;
}

}  // namespace headlight
