#include "core/document/overrides.h"

#include <algorithm>

#include "core/base/limits.h"
#include "core/base/text/strings.h"

namespace headlight {
namespace {

Node* objectNamed(Node& list, const std::string& name) {
  for (Node& item : list.items) {
    const Node* itemName = item.find("name");
    if (itemName != nullptr && itemName->text == name) return &item;
    Node* children = item.find("children");
    if (Node* child = children != nullptr ? objectNamed(*children, name) : nullptr) return child;
  }
  return nullptr;
}

Node& itemOf(Node& list, const std::string& step, const Location& flag) {
  const std::optional<long long> index = parseInteger(step);
  const auto count = static_cast<long long>(list.items.size());
  if (index == count) return list.items.emplace_back(Node{.where = flag});
  if (index && *index >= 0 && *index < count) return list.items[static_cast<size_t>(*index)];
  if (Node* named = objectNamed(list, step)) return *named;
  throw InputError(flag, "there is no item {} in a list of {}; count from 0, or give {} to add one",
                   quote(step), count, count);
}

/// One object's change must not reach the others that name the same material, so it gets a copy.
void copyNamedMaterial(Node& material, const Node& document) {
  const Node* materials = document.find("materials");
  const Node* named = materials != nullptr ? materials->find(material.text) : nullptr;
  if (named != nullptr) material = Node(*named);
}

void eraseFromObjects(Node* objects, const std::string& key) {
  if (objects == nullptr) return;
  for (Node& object : objects->items) {
    object.erase(key);
    eraseFromObjects(object.find("children"), key);
  }
}

void apply(Node& document, const Section& keys, const Override& change) {
  const Location& flag = change.value.where;
  const std::vector<std::string> steps = split(change.key, '.');
  if (steps.size() > limits::nesting)
    throw InputError(flag, "the key is too long; write one like lights.0.color");
  std::vector<std::string> rivals = split(change.clears, ' ');
  std::erase(rivals, "");
  for (const std::string& rival : rivals) eraseFromObjects(document.find("objects"), rival);
  if (const Key* key = keyAt(keys, steps); key != nullptr && !key->rival.empty())
    rivals.emplace_back(key->rival);
  Node* node = &document;
  for (size_t i = 0; i < steps.size(); ++i) {
    if (i > 0 && steps[i - 1] == "material" && node->isScalar()) copyNamedMaterial(*node, document);
    if (node->kind == Node::Kind::Null)
      node->kind = parseInteger(steps[i]) ? Node::Kind::List : Node::Kind::Map;
    if (node->isScalar()) {
      throw InputError(flag, "{} is one value and has no {}; set it as a whole", quote(steps[i - 1]),
                       quote(steps[i]));
    }
    if (i + 1 == steps.size()) {
      for (const std::string& rival : rivals) node->erase(rival);
    }
    node = node->isList() ? &itemOf(*node, steps[i], flag) : &node->findOrAdd(steps[i], flag);
  }
  *node = change.value;
}

}  // namespace

const Key* keyAt(const Section& root, const std::vector<std::string>& steps) {
  const Key* key = root.find(steps[0]);
  for (size_t i = 1; key != nullptr && i < steps.size(); ++i) {
    // One step picks the item of a list, or the entry of a map.
    if (key->value.type == ValueType::List || key->value.type == ValueType::Named) ++i;
    key = key->value.section && i < steps.size() ? key->value.section().find(steps[i]) : nullptr;
  }
  return key;
}

void applyOverrides(Node& document, const Section& keys, const std::vector<Override>& overrides) {
  for (const Override& change : overrides) {
    if (!change.key.starts_with("camera.")) apply(document, keys, change);
  }
}

void applyCameraOverrides(Node& document, const Section& keys, const std::vector<Override>& overrides) {
  for (const Override& change : overrides) {
    if (change.key.starts_with("camera.")) apply(document, keys, change);
  }
}

void addDefaults(Node& map, const Node& defaults) {
  if (map.kind == Node::Kind::Null) map.kind = defaults.kind;
  if (!map.isMap()) return;
  for (size_t i = 0; i < defaults.keys.size(); ++i) {
    const std::string& key = defaults.keys[i].text;
    if (map.find(key) == nullptr) map.findOrAdd(key, defaults.where) = defaults.items[i];
  }
}

}  // namespace headlight
