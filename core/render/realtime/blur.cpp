#include "core/render/realtime/blur.h"

#include "core/base/limits.h"
#include "core/film/sampling.h"

namespace headlight {
namespace {

/// Returns a world point's place in the picture, with its depth as z, unless the near plane cuts it away.
std::optional<dvec3> projected(const Camera& camera, const dmat4& worldToView, const dvec3& point) {
  const dvec3 seen = transformPoint(worldToView, point);
  if (-seen.z < camera.near) return std::nullopt;
  const Lens& lens = camera.lens;
  return dvec3(lens.principalPoint + lens.focalLength * dvec2(seen.x, -seen.y) / lens.spreadAt(-seen.z),
               -seen.z);
}

bool isInside(const dvec3& place, const Lens& lens) {
  return place.x >= 0 && place.y >= 0 && place.x <= lens.size.x && place.y <= lens.size.y;
}

/// The points of the world that a small picture of the frame shows. They stand for floors and skies, whose
/// vertices are out of view.
std::vector<dvec3> visiblePoints(Frame frame, AovPass& aovs) {
  constexpr int side = 64;
  frame.settings.size = glm::max(frame.settings.size * side / largest(frame.settings.size), 1);
  const Lens& lens = frame.camera.lens = frame.camera.lens.resized(frame.settings.size);
  Film film(frame.settings, {std::nullopt, {aovNamed("depth")}});
  aovs.draw(frame, nullptr, film);
  std::vector<dvec3> points;
  for (ivec2 at(0); at.y < film.size().y; ++at.y) {
    for (at.x = 0; at.x < film.size().x; ++at.x) {
      double depth = film.aovs()[0].numbers[indexIn(film.size(), at)];
      if (depth == 0 && !frame.settings.environment.isVisible) continue;
      if (depth == 0) depth = 1e6 * frame.camera.far;
      const dvec3 seen(lens.planePointAt(dvec2(at) + 0.5) * lens.spreadAt(depth), -depth);
      points.push_back(transformPoint(frame.camera.toWorld, seen));
    }
  }
  return points;
}

/// Gives some vertices of each mesh, in the world. A mesh has the same key and the same vertices in every
/// frame.
auto someVertices(const Frame& frame) {
  const size_t each = std::max<size_t>(4096 / std::max<size_t>(frame.partCount, 1), 2);
  std::map<std::array<size_t, 3>, std::vector<dvec3>> byMesh;
  for (const Draw& draw : frame.draws) {
    const std::vector<vec3>& positions = draw.mesh->positions;
    std::vector<dvec3>& points = byMesh[{draw.object, draw.node, positions.size()}];
    for (size_t i = 0; i < positions.size(); i += positions.size() / each + 1)
      points.push_back(transformPoint(draw.toWorld, positions[i]));
  }
  return byMesh;
}

/// The widest circle of confusion in the picture, in pixels.
double widestCircle(const Frame& frame, const std::vector<dvec3>& visible) {
  const Camera& camera = frame.camera;
  const dmat4 worldToView = camera.worldToView();
  double widest = 0;
  const auto measure = [&](const dvec3& point) {
    const std::optional<dvec3> place = projected(camera, worldToView, point);
    if (place && isInside(*place, camera.lens)) widest = std::max(widest, camera.circleOfConfusion(place->z));
  };
  std::ranges::for_each(visible, measure);
  for (const auto& [mesh, points] : someVertices(frame)) std::ranges::for_each(points, measure);
  return widest;
}

/// The farthest that anything gets across the picture from one frame to another, in pixels.
double largestShift(const Frame& from, const Frame& to, const std::vector<dvec3>& visible) {
  const std::array worldToView{from.camera.worldToView(), to.camera.worldToView()};
  double most = 0;
  const auto follow = [&](const dvec3& start, const dvec3& end) {
    const std::optional<dvec3> a = projected(from.camera, worldToView[0], start);
    const std::optional<dvec3> b = projected(to.camera, worldToView[1], end);
    // A vertex that moves by itself may drag a face through the picture from outside it.
    if (a && b && (start != end || isInside(*a, from.camera.lens) || isInside(*b, to.camera.lens)))
      most = std::max(most, glm::distance(dvec2(*a), dvec2(*b)));
  };
  for (const dvec3& point : visible) follow(point, point);
  auto endsByMesh = someVertices(to);
  for (const auto& [mesh, starts] : someVertices(from)) {
    const std::vector<dvec3>& ends = endsByMesh[mesh];
    for (size_t i = 0; i < std::min(starts.size(), ends.size()); ++i) follow(starts[i], ends[i]);
  }
  if (visible.empty()) return most;
  const dvec3& lit = visible[visible.size() / 2];
  const auto towards = [&](const Light& light) {
    return light.type == LightType::Directional ? light.direction : glm::normalize(lit - light.position);
  };
  // A spot makes a pool of light where its axis lands.
  const auto poolOf = [&](const Light& light) {
    return light.position + light.direction * glm::distance(lit, light.position);
  };
  for (size_t i = 0; i < from.lights.size(); ++i) {
    const Light& start = from.lights[i];
    const Light& end = to.lights[i];
    if (start.type == LightType::Spot) follow(poolOf(start), poolOf(end));
    // A shadow is taken to be half as long as the picture is high, and to swing with its light.
    if (from.settings.effects.shadows)
      most = std::max(most, glm::distance(towards(start), towards(end)) * from.camera.lens.size.y / 2);
  }
  return most;
}

/// About the length of the longest streak, in pixels.
double longestStreak(const Take& take, const std::vector<dvec3>& visible) {
  constexpr int steps = 6;
  double length = 0;
  Frame from = take.at(-0.5);
  for (int step = 1; step <= steps; ++step) {
    // The steps are uneven, or a wheel that turns once in each would seem to stand still.
    Frame to = take.at(std::pow(static_cast<double>(step) / steps, 1.3) - 0.5);
    length += largestShift(from, to, visible);
    from = std::move(to);
  }
  return length;
}

/// Sorts samples into sectors of the lens, each `length` long and led by the one nearest to its middle.
void sortIntoSectors(std::span<CameraSample> samples, size_t length) {
  std::ranges::sort(samples, {},
                    [&](const CameraSample& sample) { return std::atan2(sample.onLens.y, sample.onLens.x); });
  for (size_t first = 0; first < samples.size(); first += length) {
    const std::span<CameraSample> sector = samples.subspan(first, std::min(length, samples.size() - first));
    dvec2 middle(0);
    for (const CameraSample& sample : sector) middle += sample.onLens / static_cast<double>(sector.size());
    const auto offMiddle = [&](const CameraSample& sample) { return glm::distance(sample.onLens, middle); };
    std::swap(sector[0], *std::ranges::min_element(sector, {}, offMiddle));
  }
}

/// The scene as one camera sample sees it, with the settings and the kind of lens that `centre` has.
Frame exposureOf(const Take& take, const Frame& centre, double focalLength, const CameraSample& sample) {
  Frame frame = take.at ? take.at(sample.inShutter) : centre;
  frame.settings = centre.settings;
  frame.settings.samples = 1;
  frame.finalSize = centre.finalSize;
  frame.oversampling = centre.oversampling;
  if (take.at) frame.camera.lens = centre.camera.lens.zoomed(frame.camera.lens.focalLength.y / focalLength);
  frame.camera = frame.camera.throughLens(sample.onLens);
  frame.camera.lens.principalPoint -= sample.inPixel;
  return frame;
}

}  // namespace

int exposuresFor(const Take& take, AovPass& aovs) {
  constexpr int convergedSamples = 64;
  const Settings& settings = take.frame.settings;
  if ((take.frame.camera.aperture == 0 && !take.at) || settings.samples == 1) return 0;
  if (settings.samples < convergedSamples && settings.hasOwnSamples) return settings.samples;
  const std::vector<dvec3> visible = visiblePoints(take.frame, aovs);
  const double circle = take.frame.camera.aperture > 0 ? widestCircle(take.frame, visible) : 0;
  const double streak = take.at ? longestStreak(take, visible) : 0;
  // A point's images then lie about 2 pixels apart in its disc, and a quarter of a pixel apart along its
  // streak.
  const double needed = std::max(32.0, circle * (circle * pi / 4 + streak) / 4 + 2 * circle + 4 * streak);
  // With four times as many, even the glint of a point light fills its disc.
  const double wanted = settings.samples == convergedSamples ? std::max(4 * needed, 512.0) : needed;
  return static_cast<int>(std::ceil(std::min<double>(limits::exposures, wanted)));
}

void drawBlurred(const Take& take, const Frame& centre, int exposures, Film& film, const DrawExposure& draw) {
  // What is never tone-mapped may be developed by its shader, since the Film can undo that.
  const bool needsLight =
      film.isLinear() || centre.settings.environment.isVisible ||
      centre.anySurface([](const Surface& surface) { return surface.shading->isPhysical(); });
  const double focalLength = take.at ? take.at(0).camera.lens.focalLength.y : 0;
  std::vector<CameraSample> samples = cameraSamples(exposures, centre.camera.aperture > 0);
  // Rays take far longer than the rest of an exposure. While nothing moves, they are traced once a sector.
  constexpr size_t sectors = 12;
  const size_t sharing = take.at ? 1 : (samples.size() + sectors - 1) / sectors;
  if (sharing > 1) sortIntoSectors(samples, sharing);

  Film mean(centre.settings, {Medium::Linear}, exposures);
  for (size_t i = 0; i < samples.size(); ++i) {
    Frame frame = exposureOf(take, centre, focalLength, samples[i]);
    frame.isFirst = centre.isFirst && i == 0;
    frame.reusesTracedLight = i % sharing != 0;
    draw(frame, needsLight, mean);
  }
  for (const Tile& area : tilesOf(film.size(), usualTileSide)) {
    FilmTile tile(film, area);
    tile.addLight(1, [&](int row, std::span<FilmSample> light) {
      size_t pixel = indexIn(mean.size(), area.corner + ivec2(0, row));
      for (FilmSample& sample : light) sample = mean.at(pixel++);
    });
    tile.store();
  }
}

}  // namespace headlight
