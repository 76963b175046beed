#include "core/render/realtime/surface/surface_program.h"

#include "core/gl/shader_source.h"
#include "core/render/realtime/surface/defines.h"

namespace headlight {
namespace {

constexpr const char* fragmentMain = "surface/surface.frag";

/// Returns the shader files that turn a SurfacePoint into the pass's outputs.
std::vector<std::string> outputFilesOf(const SurfaceFiles& files) {
  if (files.output == Output::Color)
    return {std::string(files.model->file),
            files.model->isPhysical() ? "outputs/light.glsl" : "outputs/color.glsl"};
  if (files.output == Output::Depth) return {"outputs/depth_only.glsl"};
  if (files.output == Output::Shape) return {"outputs/shape.glsl"};
  if (files.output == Output::GBuffer) return {"outputs/g_buffer.glsl"};
  if (files.output == Output::AlphaTest) return {"outputs/alpha_test.glsl"};
  std::vector<std::string> names = {"surface/point.glsl"};
  for (const Aov* aov : files.aovs) names.push_back(fmt::format("aovs/{}.glsl", aov->name));
  names.emplace_back("outputs/aovs.glsl");
  return names;
}

std::string aovDefines(const std::vector<const Aov*>& wanted) {
  std::string calls;
  for (size_t i = 0; i < wanted.size(); ++i)
    calls += fmt::format("results[{}] = vec4(vec3({}(p)), 1.0); ", i, wanted[i]->function);
  return define("AOV_COUNT", wanted.size()) + define("AOV_CALLS", calls);
}

std::string packingDefines(const Packing& packing) {
  return define("PACKED_WIDTH", Packing::width) + define("PACKED_VALUES", packing.valueCount()) +
         define("PACKED_UV_SETS", packing.uvSets) + define("PACKS_SLOPES", packing.slopes);
}

}  // namespace

MaterialLayout SurfaceFiles::materialLayout() const {
  const std::string glsl = gl::assembleShader(outputFilesOf(*this)).text;
  std::set<Parameter> usedMaps = parametersIn(glsl, "texel");
  if (readsAlpha) usedMaps.insert({Parameter("diffuse"), Parameter("opacity")});
  const bool lightsPixels = model != nullptr && model->isLit && model->rate == ShadingModel::Rate::PerPixel;
  if (lightsPixels || output == Output::Aovs) usedMaps.insert("normal");
  return {glsl + gl::assembleShader({fragmentMain}).text, usedMaps, lobes};
}

int Packing::valueCount() const {
  const auto count = [](bool isThere, int values = 1) { return isThere ? values : 0; };
  return 2 + count(color) + count(tangent) + count(innerPosition) + count(slopes, 2) +
         count(uvSets > 0, 1 + uvSets) + count(barycentrics, 3) + count(litPoints > 1) +
         litPoints * (2 + count(color));
}

Packing SurfaceVariant::packing() const {
  using enum ShadingModel::Rate;
  const bool hasGrain = files.lobes.has(Lobe::Anisotropy);
  const bool derivesTangents = !hasTangents && (hasGrain || maps.tangentLookup() >= 0);
  return {.color = hasColors,
          .tangent = hasTangents,
          .innerPosition = isTraced,
          .slopes = derivesTangents || files.output == Output::GBuffer,
          .uvSets = maps.secondUvs != 0                 ? 2
                    : !maps.sources.empty() || hasGrain ? 1
                                                        : 0,
          .barycentrics = isWired,
          .litPoints = rate() == PerVertex ? 3
                       : rate() == PerFace ? 1
                                           : 0};
}

gl::ProgramSpec SurfaceVariant::program(const std::string& defines) const {
  using enum ShadingModel::Rate;
  const bool isStroke = topology != Topology::Triangles;
  const bool isPacked = source == Source::Packed;

  gl::ProgramSpec spec;
  if (!isPacked && rate() != PerPixel)
    (rate() == PerVertex ? spec.vertex : spec.geometry).emplace_back(files.model->file);
  spec.vertex.emplace_back(isPacked ? "surface/packed.vert" : "surface/surface.vert");
  if (!isPacked && (isStroke || isFaceted || isWired))
    spec.geometry.emplace_back(isStroke ? "surface/stroke.geom" : "surface/facet.geom");
  spec.fragment = outputFilesOf(files);
  spec.fragment.emplace_back(isPacked ? "surface/packed.glsl" : "surface/rasterized.glsl");
  spec.fragment.emplace_back(fragmentMain);

  // The preprocessor wants numbers where the compiler wants true and false.
  const auto forIf = [](bool holds) { return holds ? 1 : 0; };
  spec.defines = defines + aovDefines(files.aovs) + define("LIGHTS_VERTICES", forIf(rate() == PerVertex)) +
                 define("LIGHTS_FACES", forIf(rate() == PerFace)) +
                 define("IS_LINE", forIf(topology == Topology::Lines)) + define("IS_STROKE", isStroke) +
                 define("IS_FACETED", isFaceted) + define("IS_WIRED", forIf(isWired)) +
                 define("SHADES_LINEAR", isLinear()) + define("COVERAGE", coverage) +
                 define("HIGHLIGHT", highlight) + define("TEXTURE_MODE", textureMode) +
                 define("HAS_COLORS", hasColors) + define("HAS_TANGENTS", hasTangents) +
                 define("TRACED_SHEET", forIf(coverage == Coverage::PeelColor)) +
                 define("IS_GLASS", glassAlpha.has_value()) +
                 define("ALPHA_MODE", glassAlpha.value_or(AlphaMode::Blend)) + define("IS_PACKED", isPacked);
  if (isPacked) spec.defines += packingDefines(packing());
  return spec;
}

}  // namespace headlight
