#pragma once

#include <span>
#include <unordered_map>

#include "core/trace/paths.h"

namespace headlight {

/// Diffuse light at points on the surfaces, which is worked out where it is first needed and interpolated in
/// between (Ward et al. 1988). The points stay where they are as the camera moves, so nothing flickers.
class IrradianceCache {
 public:
  struct Query {
    RayStart start;
    /// Records this far away may serve, give or take a factor of √2. Zero asks for nothing.
    float radius = 0;
  };

  /// The radius that most queries will have.
  explicit IrradianceCache(float usualRadius) : usualRadius_(usualRadius) {}

  /// Adds records until each query has enough near it. The queries are a picture's, `width` to a row.
  void cover(size_t width, size_t count, const std::function<Query(size_t)>& queryAt, const PathTracer& tracer);

  /// Looks records up, for one thread, while none is added. Queries that follow each other closely are quicker.
  class Reader {
   public:
    explicit Reader(const IrradianceCache& cache) : cache_(cache) {}

    /// Nothing if no record is near.
    std::optional<IndirectLight> lightAt(const Query& query);
    /// Whether more records are wanted there. `refines` asks for more where the light changes fast.
    bool isSparse(const Query& query, bool refines);
    /// After a record was added.
    void forget() { cell_.reset(); }

   private:
    /// Calls `visit` with the index and the weight of each record that counts.
    template <typename Visit>
    void forEachNear(const Query& query, const Visit& visit);

    const IrradianceCache& cache_;
    std::optional<glm::ivec4> cell_;
    std::vector<uint32_t> candidates_;
  };

 private:
  struct Record {
    RayStart start;
    IndirectLight light;
  };

  /// Records of one radius lie in a grid whose cells are twice as wide, so a query reaches eight of them.
  int levelOf(const Query& query) const;
  float radiusOf(int level) const { return std::ldexp(usualRadius_, level); }
  static uint64_t keyOf(glm::ivec4 cellAndLevel);
  void add(const Query& query);

  float usualRadius_;
  std::vector<Record> records_;
  /// How many of them have their light.
  size_t traced_ = 0;
  std::unordered_map<uint64_t, std::vector<uint32_t>> cells_;
};

}  // namespace headlight
