// Which fragments of a surface with alpha the current pass keeps.

uniform sampler2D opaqueDepth;
uniform sampler2D peeledDepth;
uniform sampler2D layerDepth;

// The alpha of a fragment that this pass keeps, or 0.
float coverageOf(float alpha, float cutoff) {
  const float solid = 0.999;
  if (COVERAGE == WHOLE) return 1.0;
  if (COVERAGE == CUT_OUT) return alpha >= cutoff ? 1.0 : 0.0;
  if (COVERAGE == SOLID_PARTS) return alpha >= solid ? 1.0 : 0.0;
  // Depth peeling (Everitt 2001). A layer has a little thickness, since surfaces in one plane differ by the
  // rounding of their corners, to 1/256 pixel.
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  float depth = gl_FragCoord.z - fwidth(gl_FragCoord.z) / 256.0 - 2e-7;
  bool isNext = depth > texelFetch(peeledDepth, pixel, 0).r && depth <= texelFetch(opaqueDepth, pixel, 0).r;
  if (COVERAGE != LAYER_DEPTH) isNext = isNext && depth <= texelFetch(layerDepth, pixel, 0).r;
  return isNext && alpha < solid ? alpha : 0.0;
}
