#include "core/compare/bounds_change.h"

#include <fmt/core.h>

#include "core/base/text/strings.h"

namespace headlight {
namespace {

/// A number that is tiny beside `scale` is a rounding error, and is written as 0.
std::string tripleInWords(const dvec3& triple, double scale, std::string_view separator) {
  const auto axis = [&](int i) { return std::abs(triple[i]) < scale * 1e-6 ? 0 : triple[i]; };
  return fmt::format("{1:.4g}{0}{2:.4g}{0}{3:.4g}", separator, axis(0), axis(1), axis(2));
}

}  // namespace

std::string boundsChange(const Bounds& before, const Bounds& now) {
  if (before.empty() != now.empty())
    return now.empty() ? "the scene has become empty" : "the scene used to be empty";
  if (now.empty()) return "";
  const double size = largest(before.size());
  const auto exceeds = [&](const dvec3& change) { return largest(glm::abs(change)) > size / 100; };
  const bool isResized = exceeds(now.size() - before.size());
  if (!isResized && !exceeds(now.min - before.min) && !exceeds(now.max - before.max)) return "";

  std::vector<std::string> changes;
  const double factor = size > 0 ? largest(now.size()) / size : 0;
  const bool isScaled = isResized && factor > 0 && !exceeds(now.size() / factor - before.size());
  if (isResized) {
    changes.push_back(fmt::format("measures {}, not {}", tripleInWords(now.size(), size * factor, " x "),
                                  tripleInWords(before.size(), size, " x ")));
  }
  if (isScaled) changes[0] = fmt::format("is {:.4g} times as large: it {}", factor, changes[0]);
  // One side that grows is no move, and scaling about the origin moves the centre by itself.
  const dvec3 shift = now.centre() - before.centre();
  const bool isMoved = exceeds(glm::max(glm::abs(shift) - glm::abs(now.size() - before.size()) / 2.0, 0.0));
  const bool isScaledAboutOrigin = isScaled && !exceeds(now.centre() / factor - before.centre());
  if (!isResized || (isMoved && !isScaledAboutOrigin))
    changes.push_back(fmt::format("has moved by ({})", tripleInWords(shift, size, ", ")));
  return "the bounds have changed: the scene " + joined(changes, ", and ");
}

}  // namespace headlight
