#pragma once

#include "core/scene/read/load.h"

namespace headlight {

/// What an input holds, as drawn: instances are counted, hidden objects are not.
struct Summary {
  size_t objects = 0;
  size_t triangles = 0;
  size_t lines = 0;
  /// Splats count as points too.
  size_t points = 0;
  size_t splats = 0;
  size_t vertices = 0;
  size_t materials = 0;
  size_t textures = 0;
  /// A bare model's bounds are in the file's own coordinates, and a scene's in the world at time 0.
  Bounds bounds;
  struct ModelClip : Clip {
    /// The file that has the clip, or empty if the input is a bare model.
    std::string model;
  };
  std::vector<ModelClip> clips;
  /// A variant that several models have is listed once.
  std::vector<std::string> variants;
  /// Only a bare glTF file lists its scenes.
  std::vector<std::string> scenes;
};

/// Summarising needs no GL context.
Summary summarize(SceneRequest request, Files& files, Log& log);

}  // namespace headlight
