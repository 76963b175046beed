#pragma once

#include "core/base/log.h"
#include "core/document/key_table.h"
#include "core/scene/scene.h"

namespace headlight {

const KeyTable<SceneCamera>& cameraKeys();

/// A null node gives the automatic camera.
SceneCamera readCamera(const Node* node, const Location& scene, Log& log);

/// If the document's `camera` is a name, puts in its place that entry of `cameras`, or that camera of one of
/// the scene's models. All of `cameras` are checked, so that a mistake does not wait for --camera.
/// Returns the aspect ratio of a model's camera that has one.
std::optional<double> pickCamera(Node& document, const Scene& scene, Log& log);

}  // namespace headlight
