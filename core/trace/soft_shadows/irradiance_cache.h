#pragma once

#include <array>
#include <functional>
#include <span>
#include <unordered_map>

#include "core/trace/directions.h"

namespace headlight {

/// Values at points on the surfaces, which are worked out where they are first needed and interpolated in
/// between (Ward et al. 1988). The points stay where they are as the camera moves, so nothing flickers.
class IrradianceCache {
  /// The places of up to eight records of one cell, laid out for vector instructions.
  struct Sites {
    static constexpr size_t room = 8;

    /// The rows are x, y and z of the positions, and then of the normals. An unused site's normal is 0.
    std::array<std::array<float, room>, 6> numbers{};
    std::array<uint32_t, room> records{};
    size_t count = 0;
  };

 public:
  struct Query {
    RayStart start;
    /// Records this far away may serve, give or take a factor of √2.
    float radius = 0;
    /// The query's place in the picture, by which records are spread evenly.
    ivec2 texel{0};
  };
  struct Tuning {
    /// The radius that most queries will have.
    float usualRadius;
    /// The cosine of the widest angle at which a record's normal still serves a query's.
    float leastCosine;
    /// Whether more records are made where the values change fast.
    bool refines;
  };
  /// Works out a new record's value. `guess` is what the records nearby give there, if there are any.
  using Tracing = std::function<vec4(const RayStart& start, const std::optional<vec4>& guess, uint64_t seed)>;

  explicit IrradianceCache(const Tuning& tuning) : tuning_(tuning) {}

  /// Adds records until each query has enough near it.
  void cover(std::span<const Query> queries, const Tracing& trace);

  /// Looks records up, for one thread, while no other adds any. Queries that follow each other closely are
  /// quicker.
  class Reader {
   public:
    explicit Reader(const IrradianceCache& cache) : cache_(cache) {}

    /// Returns nothing if no record is near.
    std::optional<vec4> valueAt(const Query& query);

   private:
    friend IrradianceCache;

    bool wantsRecord(const Query& query, bool refines);
    /// Calls `visit` with each Sites that is in reach, and their weights.
    template <typename Visit>
    void forEachNear(const Query& query, const Visit& visit);

    const IrradianceCache& cache_;
    std::optional<glm::ivec4> firstCell_;
    std::array<const std::vector<Sites>*, 8> cells_{};
  };

 private:
  struct Wanted {
    Query query;
    std::optional<vec4> guess;
  };

  /// Records of one radius lie in a grid whose cells are twice as wide, so a query reaches eight of them.
  int levelOf(const Query& query) const;
  float radiusOf(int level) const;
  /// Enters a record's place in the grid. Returns whether its cell is new.
  bool addSite(const Query& query, size_t record);
  /// Returns the queries of every `stride`th row and column that want a record.
  std::vector<Wanted> wanting(std::span<const Query> queries, int stride, bool refines) const;

  Tuning tuning_;
  /// There is a value for each record that has been traced.
  std::vector<vec4> values_;
  std::unordered_map<uint64_t, std::vector<Sites>> cells_;
};

}  // namespace headlight
