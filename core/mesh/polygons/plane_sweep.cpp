#include "core/mesh/polygons/plane_sweep.h"

#include <numeric>
#include <set>

namespace headlight {
namespace {

/// The part of the inside that lies between two edges and has no triangles yet is bounded on its left by a
/// chain of corners. This is such a chain, as indices of links.
struct Chain {
  uint32_t bottom = 0;
  uint32_t top = 0;
  /// The last corner that the sweep has passed, which a new corner between the two edges can see.
  uint32_t newest = 0;
};

class Chains {
 public:
  explicit Chains(std::span<const dvec2> points) : points_(points) {}

  Chain start(uint32_t corner) {
    const uint32_t only = addLink(corner);
    return {only, only, only};
  }

  /// Extending adds a corner at one end, and cuts off the triangles that it can see.
  void extendTop(Chain& chain, uint32_t corner) {
    while (chain.top != chain.bottom && cut(links_[chain.top].below, chain.top, corner))
      chain.top = links_[chain.top].below;
    chain.newest = addLink(corner);
    connect(chain.top, chain.newest);
    chain.top = chain.newest;
  }
  void extendBottom(Chain& chain, uint32_t corner) {
    while (chain.top != chain.bottom && cut(chain.bottom, links_[chain.bottom].above, corner))
      chain.bottom = links_[chain.bottom].above;
    chain.newest = addLink(corner);
    connect(chain.newest, chain.bottom);
    chain.bottom = chain.newest;
  }

  void close(const Chain& chain, uint32_t corner) {
    for (uint32_t link = chain.bottom; link != chain.top; link = links_[link].above)
      cut(link, links_[link].above, corner);
  }

  /// Leaves the lower part in `chain`, and returns the upper. Both have the newest corner.
  Chain split(Chain& chain) {
    Chain upper = start(links_[chain.newest].corner);
    if (chain.newest != chain.top) {
      connect(upper.bottom, links_[chain.newest].above);
      upper.top = chain.top;
    }
    chain.top = chain.newest;
    return upper;
  }

  /// Joins two chains that have just been extended to the same corner.
  void join(Chain& lower, const Chain& upper) {
    connect(lower.top, links_[upper.bottom].above);
    lower.top = upper.top;
  }

  std::vector<CornerTriple> triangles;

 private:
  struct Link {
    uint32_t corner;
    uint32_t below = 0;
    uint32_t above = 0;
  };

  uint32_t addLink(uint32_t corner) {
    links_.push_back({corner});
    return static_cast<uint32_t>(links_.size() - 1);
  }

  void connect(uint32_t below, uint32_t above) {
    links_[below].above = above;
    links_[above].below = below;
  }

  bool cut(uint32_t below, uint32_t above, uint32_t corner) {
    const CornerTriple triangle = {links_[below].corner, corner, links_[above].corner};
    if (turn(points_[triangle[0]], points_[corner], points_[triangle[2]]) <= 0) return false;
    triangles.push_back(triangle);
    return true;
  }

  std::span<const dvec2> points_;
  std::vector<Link> links_;
};

/// An edge that the sweep line crosses, and what lies just above it.
struct CrossedEdge {
  /// Edge i joins corners i and i + 1.
  uint32_t number;
  dvec2 from;
  dvec2 to;
  /// The chain is set if the polygon's inside lies just above the edge.
  mutable std::optional<Chain> chain;

  double sideOf(const dvec2& point) const { return turn(from, to, point); }
};

/// Edges are put in their places by hand, so among themselves they count as equal.
struct BottomToTop {
  using is_transparent = void;

  bool operator()(const CrossedEdge& /*a*/, const CrossedEdge& /*b*/) const { return false; }
  bool operator()(const CrossedEdge& edge, const dvec2& point) const { return edge.sideOf(point) > 0; }
};

bool comesBefore(const dvec2& a, const dvec2& b) {
  return a.x < b.x || (a.x == b.x && a.y < b.y);
}

class PlaneSweep {
 public:
  explicit PlaneSweep(std::span<const dvec2> points)
      : points_(points), chains_(points), places_(points.size()), stepsLeft_(16 * points.size()) {}

  std::optional<std::vector<CornerTriple>> run() {
    std::vector<uint32_t> order(points_.size());
    std::iota(order.begin(), order.end(), 0U);
    std::stable_sort(order.begin(), order.end(),
                     [&](uint32_t a, uint32_t b) { return comesBefore(points_[a], points_[b]); });
    for (auto first = order.begin(); first != order.end();) {
      const auto end =
          std::find_if(first, order.end(), [&](uint32_t i) { return points_[i] != points_[*first]; });
      if (!pass({first, end})) return std::nullopt;
      first = end;
    }
    return std::move(chains_.triangles);
  }

 private:
  using Line = std::multiset<CrossedEdge, BottomToTop>;

  /// Moves the line over corners that are all at one point. False once it has taken too many steps.
  bool pass(std::span<const uint32_t> corners) {
    const dvec2 point = points_[corners[0]];
    const auto count = static_cast<uint32_t>(points_.size());
    std::vector<uint32_t> ending;
    std::vector<CrossedEdge> leaving;
    for (const uint32_t corner : corners) {
      const uint32_t before = (corner + count - 1) % count;
      for (const auto& [edge, other] : {std::pair(before, before), {corner, (corner + 1) % count}}) {
        if (comesBefore(points_[other], point)) ending.push_back(edge);
        if (comesBefore(point, points_[other])) leaving.push_back({edge, point, points_[other]});
      }
    }
    auto first = ending.empty() ? line_.lower_bound(point) : places_[ending[0]];
    auto end = first;
    if (!findMeeting(point, ending.size(), first, end)) return false;
    for (auto edge = first; edge != end; ++edge) {
      if (edge->to != point) leaving.push_back({edge->number, point, edge->to});
    }
    if (first != end || !leaving.empty()) replace(first, end, leaving, corners[0]);
    return true;
  }

  /// Widens a range to the edges that end at a point, run through it, or have ended up on its wrong side.
  bool findMeeting(const dvec2& point, size_t endingCount, Line::iterator& first, Line::iterator& end) {
    auto down = first;
    auto up = end;
    while (endingCount > 0) {
      if (stepsLeft_-- == 0) return false;
      if (up != line_.end() && (up++)->to == point) {
        end = up;
        --endingCount;
      }
      if (down != line_.begin() && (--down)->to == point) {
        first = down;
        --endingCount;
      }
    }
    while (first != line_.begin() && std::prev(first)->sideOf(point) <= 0) --first;
    while (end != line_.end() && end->sideOf(point) >= 0) ++end;
    const auto met = static_cast<size_t>(std::distance(first, end));
    if (met > stepsLeft_) return false;
    stepsLeft_ -= met;
    return true;
  }

  void replace(Line::iterator first, Line::iterator end, std::vector<CrossedEdge>& leaving, uint32_t corner) {
    Chain* below = first != line_.begin() && std::prev(first)->chain ? &*std::prev(first)->chain : nullptr;
    std::optional<Chain> above;
    if (first == end && below != nullptr) above = chains_.split(*below);
    for (auto edge = first; edge != end; edge = line_.erase(edge)) {
      if (above) chains_.close(*above, corner);
      above = edge->chain;
    }
    if (below != nullptr) chains_.extendTop(*below, corner);
    if (above) chains_.extendBottom(*above, corner);
    if (leaving.empty() && below != nullptr && above) chains_.join(*below, *above);

    const auto angleOf = [](const CrossedEdge& e) {
      return std::atan2(e.to.y - e.from.y, e.to.x - e.from.x);
    };
    std::sort(leaving.begin(), leaving.end(),
              [&](const auto& a, const auto& b) { return angleOf(a) < angleOf(b); });
    bool isInside = below != nullptr;
    for (CrossedEdge& edge : leaving) {
      isInside = !isInside;
      if (isInside) edge.chain = &edge == &leaving.back() ? above : chains_.start(corner);
      places_[edge.number] = line_.insert(end, edge);
    }
  }

  std::span<const dvec2> points_;
  Chains chains_;
  Line line_;
  /// Where each crossed edge is on the line.
  std::vector<Line::iterator> places_;
  size_t stepsLeft_;
};

}  // namespace

std::optional<std::vector<CornerTriple>> triangulateBySweep(std::span<const dvec2> outline) {
  return PlaneSweep(outline).run();
}

}  // namespace headlight
