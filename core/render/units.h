#pragma once

#include "core/model/material.h"

namespace headlight {

/// Texture units. A material's maps come first. GL 3.3 guarantees 16.
enum Unit {
  OpaqueDepthUnit = mapCount,
  PeeledDepthUnit,
  LayerDepthUnit,
  ShadowUnit,
  OcclusionUnit,
  EnvironmentUnit,
  ReflectanceUnit
};

/// Uniform block bindings.
enum Block : unsigned { LightsBlock, ShadowsBlock };

}  // namespace headlight
