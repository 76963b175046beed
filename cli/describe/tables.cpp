// The reference tables of the pages in docs/.

#include "cli/describe/describe.h"
#include "cli/picture_flags.h"
#include "core/base/text/strings.h"
#include "core/film/aov.h"
#include "core/suite/suite_file.h"

namespace headlight::cli {
namespace {

std::string tableRow(std::vector<std::string> cells) {
  for (std::string& cell : cells) cell = replaced(cell, "|", "\\|");
  return "| " + joined(cells, " | ") + " |\n";
}

std::string tableHead(const std::vector<std::string>& titles) {
  return tableRow(titles) + '|' + joined(std::vector<std::string>(titles.size(), "---"), "|") + "|\n";
}

std::string code(std::string_view text) {
  return fmt::format("`{}`", text);
}

std::string takenBy(const ValueSpec& value) {
  const std::string choices = value.choices.empty() ? "" : code(joined(value.choices, "`, `"));
  if (!value.section) return choices.empty() ? value.inWords : choices;
  if (value.type == ValueType::List) return choices.empty() ? "a list" : "a list, or " + choices;
  if (value.type == ValueType::Named) return "a map of names";
  if (value.type == ValueType::SectionOrList) return "a map or a list";
  return value.type == ValueType::Section ? "a map" : "a map or a name";
}

std::string keyTable(const Section& section) {
  std::string table = tableHead({"key", "takes", "default", "meaning"});
  for (const Key& key : section.keys)
    table += tableRow({code(key.name), takenBy(key.value), key.byDefault, std::string(key.meaning)});
  return table;
}

std::string flagTable() {
  std::string table = tableHead({"flag", "key"});
  for (const auto& [key, declared, value, help] : shorthands()) {
    table += tableRow({code(trimmed(fmt::format("{} {}", declared.name, value))),
                       code(declared.setting.empty() ? key : fmt::format("{}: {}", key, declared.setting))});
  }
  return table;
}

std::string passTable() {
  std::string table = tableHead({"pass", "file beside `X.png`", "holds", "where nothing is"});
  for (const Aov& aov : aovTable)
    table += tableRow({code(aov.name), code(fmt::format("X{}", aov.ending)), std::string(aov.meaning),
                       fmt::format("{:g}", aov.nothing)});
  return table;
}

void addKeyTables(const Section& section, std::map<std::string, std::string>& tables) {
  if (!tables.emplace(nameOf(section), keyTable(section)).second) return;
  for (const Key& key : section.keys) {
    if (key.value.section) addKeyTables(key.value.section(), tables);
  }
}

}  // namespace

std::string withCurrentTables(std::string_view page) {
  std::map<std::string, std::string> tables = {{"flags", flagTable()}, {"passes", passTable()}};
  addKeyTables(sceneKeys(), tables);
  addKeyTables(suiteKeys(), tables);

  constexpr std::string_view opening = "<!-- table: ";
  std::string result;
  for (size_t at = page.find(opening); at != std::string_view::npos; at = page.find(opening)) {
    const std::string name = split(page.substr(at + opening.size()), ' ')[0];
    const size_t end = page.find("<!-- end -->", at);
    if (!tables.contains(name) || end == std::string_view::npos)
      throw InputError({}, "the table {} is unknown or has no end; correct its comments", quote(name));
    result += fmt::format("{}{}{} -->\n\n{}\n", page.substr(0, at), opening, name, tables[name]);
    page.remove_prefix(end);
  }
  return result.append(page);
}

}  // namespace headlight::cli
