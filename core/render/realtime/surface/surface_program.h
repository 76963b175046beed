#pragma once

#include "core/render/realtime/surface/material_layout.h"
#include "core/scene/aov_table.h"

namespace headlight {

/// Which fragments of a surface a pass keeps. See surface/coverage.glsl.
enum class Coverage { Whole, CutOut, SolidParts, SeeThrough, PeelDepth, PeelColor };

/// What a pass writes: a file in shaders/outputs. Only Color and Aovs have points and lines, and Depth and
/// Shape have no normal maps. AlphaTest takes the place of `discard` for packed fragments.
enum class Output { Color, Depth, Shape, GBuffer, Aovs, AlphaTest };

/// Whether a program's fragments come from the driver's rasteriser, or packed from Headlight's own.
enum class Source { Rasterized, Packed };

/// The values that a packed fragment has besides its position and normal. See surface/packed.glsl.
struct Packing {
  /// The width of the target that packed fragments are shaded in, which is one tile of llvmpipe's.
  static constexpr int width = 64;

  bool color = false;
  bool tangent = false;
  bool innerPosition = false;
  /// The position's changes by x and by y.
  bool slopes = false;
  int uvSets = 0;
  bool barycentrics = false;
  /// How many places are lit: 3 for the corners, 1 for the centroid, or 0 if each pixel lights itself.
  int litPoints = 0;

  /// Returns how many vec4s a fragment takes.
  int valueCount() const;
};

/// Picks the files of a surface's fragment shader.
struct SurfaceFiles {
  Output output = Output::Color;
  /// Color has a model, and so has the GBuffer of pbr. For Aovs that read the material, the model says only
  /// whether that is linear.
  const ShadingModel* model = nullptr;
  std::vector<const Aov*> aovs;
  bool readsAlpha = false;
  Lobes lobes;

  bool operator<(const SurfaceFiles& other) const {
    return std::tie(output, model, aovs, readsAlpha, lobes) <
           std::tie(other.output, other.model, other.aovs, other.readsAlpha, other.lobes);
  }

  MaterialLayout materialLayout() const;
};

/// All that tells one surface's program from another's within a pass.
struct SurfaceVariant {
  SurfaceFiles files;
  const UserShader* shader = nullptr;
  MapLayout maps;
  Coverage coverage = Coverage::Whole;
  Topology topology = Topology::Triangles;
  Highlight highlight = Highlight::None;
  TextureMode textureMode = TextureMode::Modulate;
  bool isFaceted = false;
  bool isWired = false;
  bool hasColors = false;
  bool hasTangents = false;
  bool isTraced = false;
  Source source = Source::Rasterized;
  /// Only glass has this, since it is peeled whatever its alpha is.
  std::optional<AlphaMode> glassAlpha;

  bool operator<(const SurfaceVariant& other) const { return tied() < other.tied(); }
  bool isLinear() const { return files.model != nullptr && files.model->isLinear; }
  ShadingModel::Rate rate() const {
    return files.model != nullptr ? files.model->rate : ShadingModel::Rate::PerPixel;
  }
  Packing packing() const;

  /// `defines` are those of the pass, its lights, and the material's layout.
  gl::ProgramSpec program(const std::string& defines) const;

 private:
  std::tuple<const SurfaceFiles&, const UserShader*, const MapLayout&, Coverage, Topology, Highlight,
             TextureMode, bool, bool, bool, bool, Source, std::optional<AlphaMode>>
  tied() const {
    return {files,     shader,  maps,      coverage,    topology, highlight, textureMode,
            isFaceted, isWired, hasColors, hasTangents, source,   glassAlpha};
  }
};

}  // namespace headlight
