#include "core/formats/ply/splat_ply.h"

#include "core/base/text/strings.h"
#include "core/formats/up_axis.h"

namespace headlight {
namespace {

/// The marks include Brush's "SplatRenderMode: mip", and Postshot's "postshot.anti_aliasing=1" or
/// "antialiased 1".
bool marksAntialiasing(std::string_view comment) {
  std::string letters = lowered(comment);
  std::erase_if(letters, [](char c) { return !isDigit(c) && (c < 'a' || c > 'z'); });
  constexpr auto marks = std::to_array<std::string_view>(
      {"modemip", "modeantialiased", "antialiased1", "antialiasedtrue", "antialiasing1", "antialiasingtrue"});
  return std::ranges::any_of(marks, [&](std::string_view mark) { return letters.ends_with(mark); });
}

}  // namespace

Model finishPlySplats(SplatBuilder& builder, const PlyHeader& header, const ModelSource& source) {
  if (std::ranges::any_of(split(header.comments, '\n'), marksAntialiasing)) builder.markAntialiased();
  Model model = builder.finish();
  model.up = statedUpAxis(header.comments, source).value_or(trainersUp);
  return model;
}

}  // namespace headlight
