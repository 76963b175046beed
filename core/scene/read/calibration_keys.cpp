#include "core/scene/read/calibration_keys.h"

#include "core/base/limits.h"

namespace headlight {
namespace {

struct IntrinsicsEntry {
  double fx = 0;
  double fy = 0;
  std::optional<double> cx, cy;
  std::optional<int> width, height;
  double k1 = 0, k2 = 0, p1 = 0, p2 = 0, k3 = 0, k4 = 0, k5 = 0, k6 = 0;
};

const KeyTable<IntrinsicsEntry>& intrinsicsTable() {
  using namespace values;
  using Entry = IntrinsicsEntry;
  const ValueReader<double> focal = constant(Intrinsics::focalRange);
  const ValueReader<double> number = constant(Intrinsics::otherRange);
  const ValueReader<int> side = whole(1, limits::pictureSide);
  static const KeyTable<Entry> table(
      "a camera's intrinsics",
      {
          {"fx", &Entry::fx, focal, "The horizontal focal length, in pixels.", {.byDefault = "required"}},
          {"fy", &Entry::fy, focal, "The vertical focal length, in pixels.", {.byDefault = "`fx`"}},
          {"cx",
           &Entry::cx,
           number,
           "The principal point, in pixels from the picture's left edge.",
           {.byDefault = "the middle"}},
          {"cy",
           &Entry::cy,
           number,
           "The principal point, in pixels from the picture's top edge.",
           {.byDefault = "the middle"}},
          {"width",
           &Entry::width,
           side,
           "The width of the calibrated picture. The scene is drawn at `width` by `height`, unless "
           "`image.size` scales it.",
           {.byDefault = "the picture's"}},
          {"height",
           &Entry::height,
           side,
           "The height of the calibrated picture.",
           {.byDefault = "the picture's"}},
          {"k1", &Entry::k1, number, "OpenCV's radial distortion: the coefficient of r^2."},
          {"k2", &Entry::k2, number, "The radial coefficient of r^4."},
          {"k3", &Entry::k3, number, "The radial coefficient of r^6."},
          {"k4", &Entry::k4, number, "The radial coefficient of r^2 in the denominator."},
          {"k5", &Entry::k5, number, "The radial coefficient of r^4 in the denominator."},
          {"k6", &Entry::k6, number, "The radial coefficient of r^6 in the denominator."},
          {"p1", &Entry::p1, number, "OpenCV's first coefficient of tangential distortion."},
          {"p2", &Entry::p2, number, "OpenCV's second coefficient of tangential distortion."},
      });
  return table;
}

/// The items of a list, or of its rows if each has this many.
std::vector<Node> entriesOf(const Node& node, size_t columns) {
  std::vector<Node> items = numbersIn(node);
  if (items.empty() || !items[0].isList()) return items;
  std::vector<Node> entries;
  for (const Node& row : items) {
    if (!row.isList() || row.items.size() != columns)
      throw InputError(row.where, "expected a row of {} numbers here; correct the matrix", columns);
    entries.insert(entries.end(), row.items.begin(), row.items.end());
  }
  return entries;
}

IntrinsicsEntry readListedIntrinsics(const Node& node) {
  const std::vector<Node> all = entriesOf(node, 3);
  const auto isZero = [&](size_t i) { return readConstant(all[i]) == 0; };
  const bool isMatrix =
      all.size() == 9 && isZero(1) && isZero(3) && isZero(6) && isZero(7) && readConstant(all[8]) == 1;
  if (all.size() != 4 && !isMatrix) {
    throw InputError(
        node.where,
        "these are not intrinsics; write [fx, fy, cx, cy], [[fx, 0, cx], [0, fy, cy], [0, 0, 1]], or a "
        "map with those keys");
  }
  return {readConstant(all[0], Intrinsics::focalRange),
          readConstant(all[isMatrix ? 4 : 1], Intrinsics::focalRange),
          readConstant(all[2], Intrinsics::otherRange),
          readConstant(all[isMatrix ? 5 : 3], Intrinsics::otherRange)};
}

/// Why a matrix is not a turn and a move, as "cause; cure". Empty if it is one, but for rounding.
std::string whyNotRigid(const dmat4& matrix) {
  constexpr double rounding = 0.005;
  if (largest(glm::abs(glm::transpose(matrix)[3] - dvec4(0, 0, 0, 1))) > rounding)
    return "its last row is not 0, 0, 0, 1; write it row by row, with the position in the last column";
  const dmat3 axes(matrix);
  for (int i = 0; i < 3; ++i) {
    if (const double length = glm::length(axes[i]); std::abs(length - 1) > rounding)
      return fmt::format("its {} axis is {:.4g} long; take the scale out of it", "XYZ"[i], length);
  }
  for (int i = 0; i < 3; ++i) {
    if (std::abs(glm::dot(axes[i], axes[(i + 1) % 3])) > rounding)
      return "its axes are not at right angles; take the shear out of it";
  }
  return glm::determinant(axes) < 0 ? "it mirrors; turn over two axes to change its convention, and not one"
                                    : "";
}

}  // namespace

const Section& intrinsicsKeys() {
  return intrinsicsTable();
}

Intrinsics readIntrinsics(const Node& node) {
  IntrinsicsEntry e;
  if (node.isMap()) {
    intrinsicsTable().read(&node, e).required("fx");
  } else {
    e = readListedIntrinsics(node);
  }
  if (e.width.has_value() != e.height.has_value())
    throw InputError(node.where, "the intrinsics have only one of 'width' and 'height'; give both");
  return {.size = e.width && e.height ? std::optional(ivec2(*e.width, *e.height)) : std::nullopt,
          .focalLength = {e.fx, e.fy},
          .cx = e.cx,
          .cy = e.cy,
          .distortion = Distortion::fromOpenCv({e.k1, e.k2, e.p1, e.p2, e.k3, e.k4, e.k5, e.k6})};
}

dmat4 readRigidMatrix(const Node& node) {
  const std::vector<Node> entries = entriesOf(node, 4);
  if (entries.size() != 12 && entries.size() != 16)
    throw InputError(node.where, "expected a matrix here; write four rows of four numbers");
  dmat4 matrix(1);
  for (size_t i = 0; i < entries.size(); ++i)
    matrix[static_cast<int>(i % 4)][static_cast<int>(i / 4)] =
        readConstant(entries[i], {-1e30, 1e30, "within 1e30 of 0"});
  if (const std::string reason = whyNotRigid(matrix); !reason.empty())
    throw InputError(node.where, "this matrix is not rigid: {}", reason);
  // Each round of the polar decomposition squares the error. An exact matrix stays as it is, to the bit.
  dmat3 axes(matrix);
  for (int round = 0; round < 3; ++round) {
    const dmat3 change = (glm::transpose(glm::inverse(axes)) - axes) / 2.0;
    if (glm::length(change[0]) + glm::length(change[1]) + glm::length(change[2]) > 1e-14) axes += change;
  }
  return translation(matrix[3]) * dmat4(axes);
}

}  // namespace headlight
