#pragma once

#include "core/base/log.h"
#include "core/document/key_table.h"
#include "core/scene/read/model_camera.h"

namespace headlight {

const KeyTable<SceneCamera>& cameraKeys();

/// A null node gives the automatic camera.
SceneCamera readCamera(const Node* node, const Location& scene, Log& log);

/// If the document's `camera` is a name, puts in its place that entry of `cameras`, or that camera of one of
/// the scene's models. All of `cameras` are checked, so that a mistake does not wait for --camera.
/// Returns a model's camera, if it picks one.
std::optional<CameraInModel> pickCamera(Node& document, const Scene& scene, Log& log);

}  // namespace headlight
