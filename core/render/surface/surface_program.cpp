#include "core/render/surface/surface_program.h"

#include "core/gl/shader_source.h"
#include "core/render/defines.h"

namespace headlight {
namespace {

constexpr const char* fragmentMain = "surface/surface.frag";

/// Those that turn a SurfacePoint into the pass's outputs.
std::vector<std::string> outputFilesOf(const SurfaceFiles& files) {
  if (files.output == Output::Color)
    return {std::string(files.model->file),
            files.model->isPhysical() ? "outputs/light.glsl" : "outputs/color.glsl"};
  if (files.output == Output::Depth) return {"outputs/depth_only.glsl"};
  if (files.output == Output::Shape) return {"outputs/shape.glsl"};
  if (files.output == Output::Probe) return {"outputs/probe.glsl"};
  std::vector<std::string> names = {"surface/point.glsl"};
  for (const Layer* layer : files.layers) names.push_back(fmt::format("layers/{}.glsl", layer->name));
  names.emplace_back("outputs/layers.glsl");
  return names;
}

std::string layerDefines(const std::vector<const Layer*>& wanted) {
  std::string calls;
  for (size_t i = 0; i < wanted.size(); ++i)
    calls += fmt::format("results[{}] = vec4(vec3({}(p)), 1.0); ", i, wanted[i]->function);
  return define("LAYER_COUNT", wanted.size()) + define("LAYER_CALLS", calls);
}

}  // namespace

MaterialLayout SurfaceFiles::materialLayout() const {
  const std::string glsl = gl::assembleShader(outputFilesOf(*this)).text;
  std::set<Parameter> usedMaps = parametersIn(glsl, "texel");
  if (readsAlpha) usedMaps.insert({Parameter("diffuse"), Parameter("opacity")});
  const bool lightsPixels = model != nullptr && model->isLit && model->rate == ShadingModel::Rate::PerPixel;
  if (lightsPixels || output == Output::Layers) usedMaps.insert("normal");
  return {glsl + gl::assembleShader({fragmentMain}).text, usedMaps, lobes};
}

gl::ProgramSpec SurfaceVariant::program(const std::string& defines) const {
  using enum ShadingModel::Rate;
  const ShadingModel::Rate rate = files.model != nullptr ? files.model->rate : PerPixel;
  const bool isStroke = primitive != Primitive::Triangles;

  gl::ProgramSpec spec;
  if (rate != PerPixel) (rate == PerVertex ? spec.vertex : spec.geometry).emplace_back(files.model->file);
  spec.vertex.emplace_back("surface/surface.vert");
  if (isStroke || isFaceted || isWired)
    spec.geometry.emplace_back(isStroke ? "surface/stroke.geom" : "surface/facet.geom");
  spec.fragment = outputFilesOf(files);
  spec.fragment.emplace_back(fragmentMain);

  // The preprocessor wants numbers where the compiler wants true and false.
  const auto forIf = [](bool holds) { return holds ? 1 : 0; };
  spec.defines = defines + layerDefines(files.layers) + define("LIGHTS_VERTICES", forIf(rate == PerVertex)) +
                 define("LIGHTS_FACES", forIf(rate == PerFace)) +
                 define("IS_LINE", forIf(primitive == Primitive::Lines)) + define("IS_STROKE", isStroke) +
                 define("IS_FACETED", isFaceted) + define("IS_WIRED", forIf(isWired)) +
                 define("SHADES_LINEAR", isLinear()) + define("COVERAGE", coverage) +
                 define("HIGHLIGHT", highlight) + define("TEXTURE_MODE", textureMode) +
                 define("HAS_COLORS", hasColors) + define("HAS_TANGENTS", hasTangents) +
                 define("TRACED_SHEET", forIf(coverage == Coverage::LayerColor)) +
                 define("IS_GLASS", glassAlpha.has_value()) +
                 define("ALPHA_MODE", glassAlpha.value_or(AlphaMode::Blend));
  return spec;
}

}  // namespace headlight
