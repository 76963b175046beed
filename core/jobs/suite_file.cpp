#include "core/jobs/suite_file.h"

#include <set>

#include "core/base/text/strings.h"
#include "core/document/fields.h"

namespace headlight {
namespace {

/// A word may be written as YAML's own list, as in [--color, [1, 0, 0]].
std::string wordOf(const Node& node) {
  if (!node.isList()) return readText(node);
  std::vector<std::string> items(node.items.size());
  std::transform(node.items.begin(), node.items.end(), items.begin(), wordOf);
  return "[" + joined(items, ",") + "]";
}

void readSharedKeys(const Fields& fields, SuiteCase& entry) {
  if (const Node* args = fields["args"]) {
    if (!args->isList())
      throw InputError(args->where,
                       "expected a list of words here; write it like [--size, 256, --color, red]");
    for (const Node& item : args->items) {
      // A flag and its value may be one item.
      const std::string word = wordOf(item);
      const size_t gap = word.starts_with("--") ? word.find_first_of("= ") : std::string::npos;
      const bool isPair = gap != std::string::npos && word[gap] == ' ';
      entry.args.push_back(isPair ? word.substr(0, gap) : word);
      if (isPair) entry.args.emplace_back(trimmed(word.substr(gap)));
    }
  }
  entry.tolerance.levels = fields.whole("tolerance", 0, 255).value_or(entry.tolerance.levels);
  entry.tolerance.exact = fields.boolean("exact").value_or(entry.tolerance.exact);
  if (const Node* maxDiff = fields["max_diff"])
    entry.tolerance.setMaxDiff(readText(*maxDiff), maxDiff->where);
}

const std::string& readCaseName(const Node& node) {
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

}  // namespace

Suite readSuite(const fs::path& path) {
  const Node document = readDocument(path);
  checkVersion(document, "suite");
  const Fields fields(&document, keys::suite);
  Suite suite{.folder = path.parent_path()};
  suite.goldens = suite.folder / replaced(fields.text("goldens").value_or("goldens"), "\\", "/");
  SuiteCase defaults;
  readSharedKeys(Fields(fields["defaults"], keys::suiteDefaults), defaults);

  std::set<std::string> names;
  const Node& cases = fields.required("cases");
  for (const Node& node : readList(cases)) {
    const Fields own(&node, keys::suiteCase);
    SuiteCase& entry = suite.cases.emplace_back(defaults);
    entry.where = node.where;
    entry.name = readCaseName(own.required("name"));
    entry.input = readText(own.required("input"));
    readSharedKeys(own, entry);
    // Names that differ only in case would share a file on macOS and Windows.
    if (!names.insert(lowered(entry.name)).second)
      throw InputError(node.where, "two cases are named {}; give each its own name", quote(entry.name));
  }
  if (suite.cases.empty())
    throw InputError(cases.where, "the suite has no cases; add one like {{name: teapot, input: teapot.obj}}");
  return suite;
}

}  // namespace headlight
