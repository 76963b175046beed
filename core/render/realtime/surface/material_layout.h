#pragma once

#include <set>

#include "core/gl/program.h"
#include "core/image/texture/mipmaps.h"
#include "core/scene/material_values.h"

namespace headlight {

/// Returns the material parameters that GLSL names as `OWNER.NAME`, where the owner is "material" or "texel".
std::set<Parameter> parametersIn(std::string_view glsl, std::string_view owner);

struct Lookup {
  const Texture* texture;
  Filtering filtering;
};

/// How a program finds one material's maps. Those that share an image and its placement share a lookup.
struct MapLayout {
  struct Source {
    size_t lookup;
    int channel;

    bool operator<(const Source& other) const {
      return std::tie(lookup, channel) < std::tie(other.lookup, other.channel);
    }
  };

  std::map<Parameter, Source> sources;
  /// Both masks have a bit for each lookup.
  unsigned secondUvs = 0;
  unsigned transformed = 0;

  /// Returns −1 if the material has no such map.
  int lookupOf(Parameter parameter) const {
    return sources.contains(parameter) ? static_cast<int>(sources.at(parameter).lookup) : -1;
  }
  /// Returns the lookup whose coordinates give the tangents where a mesh has none, or −1.
  int tangentLookup() const;

  bool operator<(const MapLayout& other) const {
    return std::tie(sources, secondUvs, transformed) <
           std::tie(other.sources, other.secondUvs, other.transformed);
  }
};

/// What one set of shader files reads of a material, and how that reaches it: see surface/material.glsl.
class MaterialLayout {
 public:
  /// Of the maps that the files name, only `usedMaps` are looked up, and the others count as white.
  /// The values of a lobe that is not among `lobes` are their defaults, as constants.
  MaterialLayout(std::string_view glsl, std::set<Parameter> usedMaps, Lobes lobes);

  /// Plans the lookups of a surface's maps, and adds the texture of each to `lookups`.
  MapLayout layOutMaps(const Surface& surface, const Mesh& mesh, std::vector<Lookup>& lookups) const;

  std::string defines(const MapLayout& maps) const;

  /// Sets a material's values for the program in use.
  void setValues(const gl::Program& program, const MaterialValues& values) const;

 private:
  std::string valueDefines() const;

  std::set<Parameter> values_;
  std::set<Parameter> texels_;
  std::set<Parameter> usedMaps_;
  Lobes lobes_;
};

}  // namespace headlight
