#pragma once

#include <cstring>
#include <filesystem>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

// Values as bytes, for another process of this same build, and never for a file that is kept. A
// struct that is not trivially copyable has a function `members` that ties its members.
namespace headlight {

/// Walks a value. `copy(data, size)` takes its plain bytes, or fills them.
template <typename Copy>
class ValueWalker {
 public:
  explicit ValueWalker(Copy copy) : copy_(copy) {}

  template <typename Value>
  void visit(Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      copy_(reinterpret_cast<char*>(&value), sizeof(value));
    } else {
      std::apply([&](auto&... member) { (visit(member), ...); }, value.members());
    }
  }
  void visit(std::string& text) {
    text.resize(visited(text.size()));
    copy_(text.data(), text.size());
  }
  void visit(std::filesystem::path& path) { path = visited(path.string()); }
  template <typename Item>
  void visit(std::vector<Item>& items) {
    items.resize(visited(items.size()));
    if (std::is_trivially_copyable_v<Item>)
      return copy_(reinterpret_cast<char*>(items.data()), items.size() * sizeof(Item));
    for (Item& item : items) visit(item);
  }
  template <typename Value>
  void visit(std::optional<Value>& value) {
    if (visited(value.has_value())) visit(value ? *value : value.emplace());
  }

 private:
  template <typename Value>
  Value visited(Value value) {
    visit(value);
    return value;
  }

  Copy copy_;
};

template <typename Value>
std::string packed(Value value) {
  std::string bytes;
  ValueWalker([&](const char* data, size_t size) { bytes.append(data, size); }).visit(value);
  return bytes;
}

template <typename Value>
Value unpacked(std::string_view bytes) {
  Value value;
  ValueWalker([&](char* data, size_t size) { bytes.remove_prefix(bytes.copy(data, size)); }).visit(value);
  return value;
}

}  // namespace headlight
