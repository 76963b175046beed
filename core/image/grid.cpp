#include "core/image/grid.h"

#include "core/image/lettering.h"

namespace headlight {
namespace {

constexpr Pixel paper(250, 250, 250, 255);
constexpr Pixel labelInk(20, 22, 26, 255);
constexpr Pixel titleInk(100, 104, 112, 255);

int widestOf(const std::vector<std::string>& labels, int height) {
  int widest = 0;
  for (const std::string& label : labels) widest = std::max(widest, textWidth(label, height));
  return widest;
}

}  // namespace

Image labelledGrid(const std::vector<Image>& cells, const GridAxis& columns, const GridAxis& rows) {
  ivec2 slot(0);
  for (const Image& cell : cells) slot = glm::max(slot, cell.size());
  const ivec2 count(columns.labels.size(), cells.size() / columns.labels.size());
  const int font = std::max(16, std::min(slot.x, slot.y * 2) / 14);
  const int gap = font / 4;
  slot = glm::max(slot, ivec2(widestOf(columns.labels, font) + 2 * gap, font));

  const int gutter =
      rows.labels.empty() ? 0 : std::max(widestOf(rows.labels, font), textWidth(rows.title, font)) + 3 * gap;
  const ivec2 origin(gutter + gap, 2 * font + 3 * gap);
  ivec2 size = origin + (slot + gap) * count;
  size.x = std::max(size.x, origin.x + textWidth(columns.title, font) + gap);
  Image grid(size, std::any_of(cells.begin(), cells.end(), [](const Image& cell) { return cell.hasAlpha; }),
             paper);

  const auto centred = [&](const std::string& text, int left, int right, int top, Pixel ink) {
    drawText(grid, text, {(left + right - textWidth(text, font)) / 2, top}, font, ink);
  };
  centred(columns.title, origin.x, size.x - gap, gap, titleInk);
  centred(rows.title, 0, origin.x, font + 2 * gap, titleInk);
  for (size_t i = 0; i < cells.size(); ++i) {
    const ivec2 place(static_cast<int>(i) % count.x, static_cast<int>(i) / count.x);
    const ivec2 corner = origin + (slot + gap) * place;
    if (place.y == 0) centred(columns.labels[i], corner.x, corner.x + slot.x, font + 2 * gap, labelInk);
    if (place.x == 0 && !rows.labels.empty()) {
      centred(rows.labels[static_cast<size_t>(place.y)], 0, origin.x, corner.y + (slot.y - font) / 2,
              labelInk);
    }
    const ivec2 at = corner + (slot - cells[i].size()) / 2;
    for (int y = 0; y < cells[i].height; ++y)
      std::copy_n(cells[i].row(y), cells[i].width, &grid.at(at.x, at.y + y));
  }
  return grid;
}

}  // namespace headlight
