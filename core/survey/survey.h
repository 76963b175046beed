#pragma once

#include "core/formats/assets.h"
#include "core/geometry/triangle_soup.h"
#include "core/scene/scene.h"
#include "core/survey/motion.h"
#include "core/survey/paint.h"
#include "core/survey/traits.h"

namespace headlight {

/// The name of the paint that shows where the clips' morph targets act.
constexpr std::string_view morphPaint = "morph targets";

/// What a model is, on every side and inside, apart from how its file is arranged. It lies in the world.
struct Survey {
  /// The faces of one part that have one material.
  struct Group {
    std::string part;
    Traits traits;
    /// The signed volume of the cones from the model's centre to the faces, in cubes of the model's size.
    double volume = 0;
  };

  Bounds bounds;
  /// The longest side of what the camera would frame, which leaves out a cloud's outliers.
  double size = 0;
  /// The unit that a bare model's file states. It is empty if the scale does not count.
  std::string unit;
  TriangleSoup surface;
  /// A checksum of the surface's exact numbers, in their order.
  std::string checksum;
  /// The sum of the squares of how many faces meet at each vertex. Cutting faces another way changes it, and
  /// rounding or reordering does not.
  uint64_t connectivity = 0;
  std::vector<Group> groups;
  /// The paints by the names of their maps. Their grid spans the earlier survey's bounds if there is one, or
  /// else its own.
  std::map<std::string, Paint> paints;
  std::vector<Motion> clips;
  /// Takes the world to the axes and the unit of a bare model's file.
  dmat4 toFile{1};

  /// The length in the file of one unit in the world.
  double fileUnits() const { return std::cbrt(std::abs(glm::determinant(dmat3(toFile)))); }
  std::optional<double> inWorld(std::optional<double> fileLength) const {
    return fileLength ? std::optional(*fileLength / fileUnits()) : std::nullopt;
  }
  /// How far the surface may move and still count as the same, which by default is 0.1% of the size.
  double limit(std::optional<double> wanted = {}) const;
};

struct SurveyOptions {
  /// The scene is one model and the flags for it.
  bool isBareModel = true;
  /// The objects are placed as they are at this time.
  double time = 0;
  /// A clip that plays is posed at that time, and the flags change a bare model's materials. Otherwise a
  /// model is taken at rest, and a bare one with its own materials.
  bool isAsDrawn = false;
  /// The survey that this one will be held against.
  const Survey* earlier = nullptr;
  /// The scene is first moved and scaled into the earlier one's bounds.
  bool fitsEarlier = false;
};

/// Whether the scene has few enough triangles, lines and points to be surveyed.
bool isSurveyable(const Scene& scene);

/// `assets` are those that loaded the scene. Throws InputError.
Survey surveyOf(const Scene& scene, Assets& assets, const SurveyOptions& options);

}  // namespace headlight
