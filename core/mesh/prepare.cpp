#include "core/mesh/prepare.h"

#include <atomic>
#include <mutex>

#include "core/base/parallel.h"
#include "core/base/text/strings.h"
#include "core/mesh/enclosure.h"
#include "core/mesh/face_block.h"
#include "core/mesh/winding.h"

namespace headlight {
namespace {

/// Stray vertices would otherwise count in the framing.
void dropUnusedVertices(Mesh& mesh) {
  std::vector<uint8_t> isUsed(mesh.positions.size());
  for (const Primitive& primitive : mesh.primitives) {
    uint8_t* flags = isUsed.data();  // Or each store of a byte would have it read again.
    for (const uint32_t vertex : primitive.indices) flags[vertex] = 1;
  }
  if (std::find(isUsed.begin(), isUsed.end(), 0) == isUsed.end()) return;
  std::vector<uint32_t> newIndex(isUsed.size());
  uint32_t kept = 0;
  for (size_t vertex = 0; vertex < isUsed.size(); kept += isUsed[vertex++]) newIndex[vertex] = kept;
  const auto compact = [&](auto& values) {
    if (values.empty()) return;
    for (size_t vertex = 0; vertex < isUsed.size(); ++vertex) {
      if (isUsed[vertex] != 0) values[newIndex[vertex]] = values[vertex];
    }
    values.resize(kept);
  };
  mesh.forEachAttribute(compact);
  compact(mesh.smoothingGroups);
  for (Primitive& primitive : mesh.primitives) {
    for (uint32_t& vertex : primitive.indices) vertex = newIndex[vertex];
  }
}

/// Implicit modellers and scanners leave a few corners that are not finite. Their faces lie nowhere.
void dropWhatIsNotFinite(Mesh& mesh, const Location& where, Log& log) {
  size_t all = 0;
  size_t dropped = 0;
  for (Primitive& primitive : mesh.primitives) {
    const size_t before = primitive.count();
    primitive.keepFaces([&](std::span<uint32_t> corners) {
      return std::ranges::all_of(corners, [&](uint32_t vertex) { return isFinite(mesh.positions[vertex]); });
    });
    all += before;
    dropped += before - primitive.count();
  }
  if (dropped == all) throw InputError(where, "a vertex is infinite or not a number; export it again");
  const std::string message =
      fmt::format("{} of {} are left out, since a vertex is infinite or not a number; export it again",
                  dropped, counted(all, "face"));
  log.add({located(where, message), dropped * 10 > all ? Log::Severity::Loss : Log::Severity::Warning});
  mesh.isWelded = false;
}

/// Gives false, and changes nothing, if a position is not finite.
bool measureAndCentre(Mesh& mesh, const Location& where) {
  if (mesh.positions.empty()) return true;
  std::atomic<bool> areFinite = true;
  vec3 low = mesh.positions[0];
  vec3 high = low;
  std::mutex mutex;
  parallelRanges(mesh.positions.size(), [&](size_t first, size_t end) {
    vec3 least = mesh.positions[0];
    vec3 most = least;
    for (const vec3& position : std::span(mesh.positions).subspan(first, end - first)) {
      if (!isFinite(position)) areFinite = false;
      least = glm::min(least, position);
      most = glm::max(most, position);
    }
    const std::scoped_lock lock(mutex);
    low = glm::min(low, least);
    high = glm::max(high, most);
  });
  if (!areFinite) return false;
  if (!isFinite(high - low))
    throw InputError(where, "the coordinates pass 1e38; export it at a smaller scale");
  const vec3 shift = originFor({low, high});
  if (shift != vec3(0)) {
    for (vec3& position : mesh.positions) position -= shift;
    mesh.origin += dvec3(shift);
  }
  mesh.bounds = {low - shift, high - shift};
  return true;
}

void tidyAttributes(Mesh& mesh) {
  for (vec3& normal : mesh.normals) {
    const double length = glm::length(dvec3(normal));
    normal = std::isfinite(length) && length > 0 ? vec3(dvec3(normal) / length) : vec3(0);
  }
  for (std::vector<vec2>* set : {&mesh.uvs, &mesh.secondUvs}) {
    std::replace_if(
        set->begin(), set->end(), [](const vec2& uv) { return !isFinite(uv); }, vec2(0));
  }
  for (vec4& color : mesh.colors) {
    color = isFinite(color) ? glm::clamp(color, 0.0F, 1.0F) : vec4(1);
    mesh.hasTranslucentColors = mesh.hasTranslucentColors || color.a < 1;
  }
}

/// Some exporters fill every normal with the same vector, whichever way the faces point.
bool normalsArePlaceholders(const Mesh& mesh) {
  const auto isFirst = [&](const vec3& normal) { return normal == mesh.normals[0]; };
  if (mesh.normals.empty() || mesh.normals[0] == vec3(0)) return false;
  if (!std::all_of(mesh.normals.begin(), mesh.normals.end(), isFirst)) return false;
  float least = 1;
  float most = -1;
  forEachTriangle(mesh, [&](const uint32_t* corners) {
    const vec3 normal = measureFace(mesh, corners).normal;
    if (normal == vec3(0)) return;
    least = std::min(least, std::abs(glm::dot(normal, mesh.normals[0])));
    most = std::max(most, std::abs(glm::dot(normal, mesh.normals[0])));
  });
  return most - least > 0.5F;
}

bool lacksNormals(const Mesh& mesh) {
  return mesh.normals.empty() ||
         std::find(mesh.normals.begin(), mesh.normals.end(), vec3(0)) != mesh.normals.end();
}

void prepareSurface(Mesh& mesh, const PrepareOptions& options, bool isExact) {
  const bool mayTurnFaces = !isExact && !options.keepWinding;
  mesh.isRewound = mayTurnFaces && windAlongNormals(mesh);
  const PositionRemap remap = remapPositions(mesh);
  if (isExact && !lacksNormals(mesh)) {
    mesh.enclosure = findEnclosure(mesh, remap);
    return;
  }
  double crease = std::min(mesh.creaseDegrees.value_or(options.creaseDegrees.value_or(40)), 179.0);
  if (options.normals != NormalSource::Auto) crease = options.normals == NormalSource::Smooth ? 179 : 0;
  // Past a right angle, a face with a twin would be smoothed with the backs of its neighbours.
  const double narrowCrease = std::min(crease, 89.0);
  VertexAdjacency adjacency;
  const auto measure = [&] {
    adjacency = VertexAdjacency();  // So that the old and the new are not in memory together.
    adjacency = measureAdjacency(mesh, remap, narrowCrease);
    mesh.enclosure = findEnclosure(mesh, remap);
  };
  measure();
  const auto measureRewound = [&] {
    mesh.isRewound = true;
    measure();
  };
  if (mayTurnFaces && mergeTwins(mesh, remap, adjacency)) measureRewound();
  if (mayTurnFaces && mesh.normals.empty() && windConsistently(mesh, remap, adjacency)) measureRewound();
  const bool hasTwins = separateTwins(mesh, remap, adjacency);
  adjacency.inFolds.clear();  // They may point into primitives that are gone.
  if (hasTwins && mesh.enclosure == Enclosure::BacksOutside) mesh.enclosure = Enclosure::Open;
  if (!mesh.smoothingGroups.empty() && options.normals == NormalSource::Auto && !hasTwins)
    smoothByGroups(mesh, remap);
  if (!lacksNormals(mesh)) return;
  fillMissingNormals(mesh, remap, std::move(adjacency), hasTwins ? narrowCrease : crease);
}

}  // namespace

void prepareMesh(Mesh& mesh, const PrepareOptions& options, bool isExact, const Location& where, Log& log) {
  std::erase_if(mesh.primitives, [](const Primitive& primitive) { return primitive.indices.empty(); });
  if (!mesh.isWelded && !mesh.gaussians) dropUnusedVertices(mesh);
  if (!measureAndCentre(mesh, where)) {
    dropWhatIsNotFinite(mesh, {where.file, mesh.lineOfBadVertex}, log);
    return prepareMesh(mesh, options, isExact, where, log);
  }
  tidyAttributes(mesh);
  if (mesh.count(Topology::Triangles) == 0) return;
  if (options.normals != NormalSource::Auto) {
    mesh.normals.clear();
    mesh.tangents.clear();
  } else if (!isExact && normalsArePlaceholders(mesh)) {
    log.note(where, "every normal is the same, so new ones were computed");
    mesh.normals.clear();
  }
  prepareSurface(mesh, options, isExact);
  mesh.smoothingGroups = std::vector<uint32_t>();
}

}  // namespace headlight
