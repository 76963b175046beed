#include "core/document/document.h"

#include <yaml-cpp/depthguard.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/exceptions.h>
#include <yaml-cpp/parser.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <set>
#include <sstream>

#include "core/base/system/input_file.h"
#include "core/base/text/strings.h"
#include "core/base/text/text.h"

namespace headlight {
namespace {

struct Extent {
  size_t nodes = 1;
  int depth = 1;
};

/// Long text counts as many nodes, since an alias copies it.
Extent extentOf(const Node& node) {
  Extent extent{1 + node.text.size() / 128};
  for (const Node& key : node.keys) extent.nodes += extentOf(key).nodes;
  for (const Node& item : node.items) {
    const Extent inner = extentOf(item);
    extent = {extent.nodes + inner.nodes, std::max(extent.depth, inner.depth + 1)};
  }
  return extent;
}

void refuseRepeatedKeys(const Node& map) {
  std::set<std::string_view> seen;
  for (const Node& key : map.keys) {
    if (!key.isScalar())
      throw InputError(key.where, "a key must be a word; check the colons and commas here");
    if (!seen.insert(key.text).second)
      throw InputError(key.where, "key {} is repeated; keep one", quote(key.text));
  }
}

/// "<<: *other" brings in the keys that the map does not have itself.
void applyMergeKey(Node& map) {
  const Node* merge = map.find("<<");
  if (merge == nullptr) return;
  const std::vector<Node> sources = merge->isList() ? merge->items : std::vector<Node>{*merge};
  map.erase("<<");
  for (const Node& source : sources) {
    if (!source.isMap()) throw InputError(source.where, "'<<' takes a map; give it the alias of one");
    for (size_t i = 0; i < source.keys.size(); ++i) {
      if (map.find(source.keys[i].text) == nullptr)
        map.findOrAdd(source.keys[i].text, source.keys[i].where) = source.items[i];
    }
  }
}

void checkValueCount(size_t count, const Location& where) {
  if (count > limits::documentNodes)
    throw InputError(where, "the file passes the limit of {} values; split it", limits::documentNodes);
}

/// Estimates the number of values from the punctuation, since parsing millions takes seconds and gigabytes.
size_t roughValueCount(std::string_view text) {
  size_t count = 0;
  for (size_t i = 0; i + 1 < text.size(); ++i) {
    const char c = text[i];
    if (c == '[' || c == '{' || c == ',' || c == ':' || (c == '-' && isSpace(text[i + 1]))) ++count;
  }
  return count;
}

/// Builds Nodes from a parser's events, which lets limits be kept before memory is spent.
class DocumentBuilder : public YAML::EventHandler {
 public:
  DocumentBuilder(std::string file, bool fromFlag) : file_(std::move(file)), fromFlag_(fromFlag) {}

  Node take() { return documents_.empty() ? Node{.where = {file_}} : std::move(documents_[0]); }

  Location at(const YAML::Mark& mark) const {
    return fromFlag_ || mark.is_null() ? Location{file_} : Location{file_, mark.line + 1, mark.column + 1};
  }

  void OnDocumentStart(const YAML::Mark& /*mark*/) override {}
  void OnDocumentEnd() override {}
  void OnNull(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    add(make(Node::Kind::Null, mark), anchor);
  }
  void OnScalar(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                const std::string& value) override {
    Node node = make(Node::Kind::Scalar, mark);
    node.text = value;
    add(std::move(node), anchor);
  }
  void OnAlias(const YAML::Mark& mark, YAML::anchor_t anchor) override {
    const auto target = anchors_.find(anchor);
    if (target == anchors_.end())
      throw InputError(at(mark), "this alias is inside its own anchor; remove the loop");
    checkDepth(mark, spend(target->second, at(mark)).depth);
    add(target->second, YAML::NullAnchor);
  }
  void OnSequenceStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                       YAML::EmitterStyle::value /*style*/) override {
    begin(Node::Kind::List, mark, anchor);
  }
  void OnMapStart(const YAML::Mark& mark, const std::string& /*tag*/, YAML::anchor_t anchor,
                  YAML::EmitterStyle::value /*style*/) override {
    begin(Node::Kind::Map, mark, anchor);
  }
  void OnSequenceEnd() override { end(); }
  void OnMapEnd() override {
    refuseRepeatedKeys(open_.back().first);
    applyMergeKey(open_.back().first);
    end();
  }

 private:
  Node make(Node::Kind kind, const YAML::Mark& mark) {
    checkValueCount(++nodes_, at(mark));
    return {.kind = kind, .where = at(mark), .fromFlag = fromFlag_};
  }

  Extent spend(const Node& copied, const Location& where) {
    const Extent extent = extentOf(copied);
    aliasedNodes_ += extent.nodes;
    if (aliasedNodes_ > limits::aliasedNodes) {
      throw InputError(where, "aliases pass the limit of {} copied values; nest fewer of them",
                       limits::aliasedNodes);
    }
    return extent;
  }

  void checkDepth(const YAML::Mark& mark, int added) const {
    if (static_cast<int>(open_.size()) + added > limits::nesting) {
      throw InputError(at(mark), "nesting passes the limit of {} levels; flatten it", limits::nesting);
    }
  }

  void begin(Node::Kind kind, const YAML::Mark& mark, YAML::anchor_t anchor) {
    checkDepth(mark, 1);
    open_.emplace_back(make(kind, mark), anchor);
  }

  void end() {
    auto [node, anchor] = std::move(open_.back());
    open_.pop_back();
    add(std::move(node), anchor);
  }

  void add(Node node, YAML::anchor_t anchor) {
    if (anchor != YAML::NullAnchor) {
      spend(node, node.where);
      anchors_[anchor] = node;
    }
    if (open_.empty()) return addDocument(std::move(node));
    Node& parent = open_.back().first;
    const bool isKey = parent.isMap() && parent.keys.size() == parent.items.size();
    // yaml-cpp puts a missing value at whatever comes next, which may be lines away.
    if (parent.isMap() && !isKey && node.kind == Node::Kind::Null) node.where = parent.keys.back().where;
    (isKey ? parent.keys : parent.items).push_back(std::move(node));
  }

  void addDocument(Node node) {
    // At a stray comma yaml-cpp reports empty documents without end.
    constexpr int mostEmpty = 16;
    if (node.kind == Node::Kind::Null && ++emptyDocuments_ <= mostEmpty) return;
    if (node.kind == Node::Kind::Null || !documents_.empty()) {
      throw InputError(node.where,
                       "this does not belong to what comes before; check the indentation, commas and '---'");
    }
    documents_.push_back(std::move(node));
  }

  std::string file_;
  bool fromFlag_;
  std::vector<Node> documents_;
  std::vector<std::pair<Node, YAML::anchor_t>> open_;
  std::map<YAML::anchor_t, Node> anchors_;
  size_t nodes_ = 0;
  size_t aliasedNodes_ = 0;
  int emptyDocuments_ = 0;
};

/// The first line up to `lastLine` that is indented with a tab, or 0.
int tabbedLine(std::string_view text, int lastLine) {
  int number = 0;
  for (const std::string& line : split(text, '\n')) {
    if (++number > lastLine) break;
    const size_t start = line.find_first_not_of(" \t");
    if (start != std::string::npos && line[start] != '#' && line.find('\t') < start) return number;
  }
  return 0;
}

Node parseYaml(const std::string& text, const std::string& file, bool fromFlag) {
  DocumentBuilder builder(file, fromFlag);
  std::istringstream stream(text);
  try {
    YAML::Parser parser(stream);
    while (parser.HandleNextDocument(builder)) {
    }
  } catch (const YAML::Exception& error) {
    if (const int line = tabbedLine(text, error.mark.line + 2)) {
      throw InputError({file, line}, "this line is indented with a tab, which YAML forbids; use spaces");
    }
    const bool isEscape =
        error.msg.find("escape") != std::string::npos || error.msg.find("hex") != std::string::npos;
    throw InputError(builder.at(error.mark), "this is not valid YAML ({}); {}", error.msg,
                     isEscape ? "write a path with backslashes in single quotes"
                              : "check the indentation, brackets, colons and quotes here and just before");
  }
  return builder.take();
}

/// Gives the cause and the cure for JSON that goes wrong at the start of `rest`.
std::string jsonFault(std::string_view rest) {
  if (rest.empty()) return "this JSON ends too soon; close its brackets, or copy the file again";
  if (rest.starts_with("//") || rest.starts_with("/*") || rest.starts_with('#'))
    return "this is a comment, which JSON does not allow; remove it, or use # comments in a .yaml file";
  return fmt::format("this is not valid JSON at {}; {}",
                     quote(rest.substr(0, rest.find_first_of(",]}\n", 1))),
                     "check the commas, brackets and double quotes here, and write each backslash twice");
}

using JsonEvent = nlohmann::json::parse_event_t;

void addJsonEvent(JsonEvent event, const nlohmann::json& value, bool isUtf8, const YAML::Mark& mark,
                  DocumentBuilder& builder) {
  if (event == JsonEvent::object_start) return builder.OnMapStart(mark, "", YAML::NullAnchor, {});
  if (event == JsonEvent::array_start) return builder.OnSequenceStart(mark, "", YAML::NullAnchor, {});
  if (event == JsonEvent::object_end) return builder.OnMapEnd();
  if (event == JsonEvent::array_end) return builder.OnSequenceEnd();
  if (value.is_null()) return builder.OnNull(mark, YAML::NullAnchor);
  const std::string word = value.is_string() ? value.get<std::string>() : value.dump();
  builder.OnScalar(mark, "", YAML::NullAnchor,
                   isUtf8 ? word : recode(word, "UTF-8", "LATIN1").value_or(word));
}

Node parseJson(std::string_view bytes, const std::string& file) {
  // The parser takes only UTF-8, so the bytes of a file name in a code page pass through it as Latin-1.
  const bool isUtf8 = recode(bytes, "UTF-8").has_value();
  std::istringstream stream(isUtf8 ? std::string(bytes) : recode(bytes, "LATIN1").value_or(""));
  const std::string_view text = stream.view();
  DocumentBuilder builder(file, false);
  // The parser gives no places, so `mark` follows it through the stream, from one token's start to the next.
  YAML::Mark mark;
  const auto moveMarkPast = [&](size_t end) {
    const auto next = static_cast<int>(std::min(text.find_first_not_of(" \t\n,:", end), text.size()));
    for (; mark.pos < next; ++mark.pos) {
      mark.column = text[static_cast<size_t>(mark.pos)] == '\n' ? 0 : mark.column + 1;
      if (mark.column == 0) ++mark.line;
    }
  };
  const auto follow = [&](int /*depth*/, JsonEvent event, const nlohmann::json& value) {
    addJsonEvent(event, value, isUtf8, mark, builder);
    // To end a number, the parser has read one byte more.
    moveMarkPast(stream.eof() ? text.size()
                              : static_cast<size_t>(stream.tellg()) - (value.is_number() ? 1 : 0));
    // The parser keeps no values of its own, but must go on into each map and list.
    return event == JsonEvent::object_start || event == JsonEvent::array_start || event == JsonEvent::key;
  };
  try {
    moveMarkPast(0);
    std::ignore = nlohmann::json::parse(stream, follow);
  } catch (const nlohmann::json::exception&) {
    throw InputError(builder.at(mark), "{}", jsonFault(text.substr(static_cast<size_t>(mark.pos))));
  }
  return builder.take();
}

}  // namespace

const Node* Node::find(std::string_view key) const {
  const auto entry =
      std::find_if(keys.begin(), keys.end(), [&](const Node& name) { return name.text == key; });
  return entry == keys.end() ? nullptr : &items[static_cast<size_t>(entry - keys.begin())];
}

Node* Node::find(std::string_view key) {
  return const_cast<Node*>(static_cast<const Node*>(this)->find(key));
}

Node& Node::findOrAdd(const std::string& key, const Location& from) {
  if (Node* value = find(key)) return *value;
  keys.push_back({.kind = Kind::Scalar, .where = from, .text = key});
  return items.emplace_back(Node{.where = from});
}

void Node::erase(std::string_view key) {
  const Node* value = find(key);
  if (value == nullptr) return;
  const ptrdiff_t index = value - items.data();
  keys.erase(keys.begin() + index);
  items.erase(items.begin() + index);
}

std::vector<std::string> Node::keyNames() const {
  std::vector<std::string> names(keys.size());
  std::transform(keys.begin(), keys.end(), names.begin(), [](const Node& key) { return key.text; });
  return names;
}

void Node::setFlagFolder(const fs::path& path) {
  flagFolder = path;
  for (Node& item : items) item.setFlagFolder(path);
}

Node parseDocument(std::string_view bytes, const std::string& file) {
  const Text text(bytes, {file});
  checkValueCount(roughValueCount(text.view()), {file});
  if (endingOf(file) == ".json" || nlohmann::json::accept(text.view())) return parseJson(text.view(), file);
  return parseYaml(std::string(text.view()), file, false);
}

Node readDocument(const fs::path& path) {
  return parseDocument(InputFile(path, limits::documentBytes).bytes(), path.string());
}

Node parseFlagValue(const std::string& text, const std::string& flag) {
  const std::string_view value = trimmed(text);
  const bool isYaml =
      (value.starts_with('[') && value.ends_with(']')) || (value.starts_with('{') && value.ends_with('}'));
  if (isYaml || value.starts_with('"')) return parseYaml(text, flag, true);
  return {.kind = Node::Kind::Scalar, .where = {flag}, .fromFlag = true, .text = text};
}

}  // namespace headlight
