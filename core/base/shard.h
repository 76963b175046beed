#pragma once

#include <vector>

namespace headlight {

/// One of several machines' shares of a list.
struct Shard {
  size_t index = 0;
  size_t count = 1;

  template <typename Item>
  std::vector<Item> of(std::vector<Item> items) const {
    std::vector<Item> kept;
    for (size_t i = index; i < items.size(); i += count) kept.push_back(std::move(items[i]));
    return kept;
  }
};

}  // namespace headlight
