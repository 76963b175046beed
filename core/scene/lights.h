#pragma once

#include "core/base/log.h"
#include "core/scene/frame.h"
#include "core/scene/scene.h"

namespace headlight {

/// Gives a scene document that has no `lights` those of its look, or else the studio rig, and with them their
/// `ambient` unless it has its own. They move with the camera, or with `isFixed` stand all round the scene.
void addRig(Node& document, const Node& look, bool isFixed);

enum class Dimming { IfBlinding, Never };

/// Adds the lights that the scene's models bring.
void addModelLights(Scene& scene, Dimming dimming, Log& log);

/// A light that an object's model brings, where a pose of that model has it.
SceneLight followModel(SceneLight light, const Object& object, const ModelPose& pose);

/// The light at one time. `spaceToWorld` is the pose of whatever it is attached to.
Light lightAt(const SceneLight& light, double time, const dmat4& spaceToWorld);

/// The share of a light that its attenuation leaves at a distance in world units.
double falloffAt(const dvec3& attenuation, double distance);

}  // namespace headlight
