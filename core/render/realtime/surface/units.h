#pragma once

namespace headlight {

/// Texture units. A material's images take those from 0. GL 3.3 has 48, of which one stage may read 16.
enum Unit {
  OpaqueDepthUnit = 32,
  PreviousPeelUnit,
  PeelDepthUnit,
  BackdropColorsUnit,
  BackdropSharesUnit,
  ShadowUnit,
  OcclusionUnit,
  EnvironmentUnit,
  IrradianceUnit,
  ReflectanceUnit,
  TracedShapesUnit,
  TracedValuesUnit,
  PackedValuesUnit
};

/// Uniform block bindings.
enum Block : unsigned { LightsBlock, ShadowsBlock };

}  // namespace headlight
