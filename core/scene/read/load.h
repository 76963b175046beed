#pragma once

#include "core/document/overrides.h"
#include "core/scene/drawn_textures.h"
#include "core/scene/read/scene_keys.h"

namespace headlight {

/// What the command line says about the scene.
struct SceneRequest {
  /// A scene file, or a bare model.
  fs::path input;
  /// A scene that is in no file. `input` then only names it in messages.
  std::optional<std::string> text;
  std::vector<Override> overrides;
  /// A scene for a bare model to join, as its first object; empty for none.
  fs::path stage;
  /// The folder of the batch or the suite that names the input, if one does.
  std::optional<fs::path> project;
  SceneUse use = SceneUse::Picture;
  /// The AOVs that are drawn besides the colour.
  std::vector<const Aov*> aovs;
  /// Models stay in their files' coordinates, unless they are given an `up`.
  bool keepsFileAxes = false;
  /// Splats are not turned over for an up of -y: they were trained in a world that was already upright.
  bool hasUprightSplats = false;
  /// A bare model plays its first clip, unless the flags name another.
  bool playsFirstClip = false;
  /// The default lights stand still in the world, so that a surface is lit alike in every view.
  bool fixesRig = false;
  /// A model that is mostly dark gets a light backdrop and a sheen.
  bool suitsDarkModels = true;
  /// This size wins over the scene's and the flags'.
  std::optional<ivec2> size;
  /// This size takes the place of the default one.
  std::optional<ivec2> usualSize;
};

/// Takes an ending in lower case, with or without its dot.
bool isSceneEnding(std::string_view ending);

/// Whether the input is a scene and not a model: by --format, or by its ending. What a scene names
/// is trusted, so its content never makes a file one.
bool isScene(const SceneRequest& request);

/// Throws InputError for a mistake in the flags or the stage that no input could put right.
void checkRequest(const SceneRequest& request, Files& files);

/// File and flags → document → Scene. Throws InputError.
Scene loadScene(const SceneRequest& request, Assets& assets);

}  // namespace headlight
