// Which fragments of a surface with alpha the current pass keeps.

uniform sampler2D opaqueDepth;
uniform sampler2D previousPeelDepth;
uniform sampler2D peelDepth;

// Depth peeling (Everitt 2001), from the back. A peel has a little thickness, since surfaces in one plane differ
// by the rounding of their corners, to 1/256 pixel.
bool isInPeel() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  float thickness = fwidth(gl_FragCoord.z) / 256.0 + 2e-7;
  float farSide = gl_FragCoord.z + thickness;
  bool isLeft = farSide < texelFetch(previousPeelDepth, pixel, 0).r && gl_FragCoord.z - thickness <= texelFetch(opaqueDepth, pixel, 0).r;
  return isLeft && (COVERAGE == PEEL_DEPTH || farSide >= texelFetch(peelDepth, pixel, 0).r);
}

// The alpha of a fragment that this pass keeps, or 0.
float coverageOf(float alpha, float cutoff) {
  const float solid = 0.999;
  float cutOut = alpha >= cutoff ? 1.0 : 0.0;
  if (COVERAGE == WHOLE) return 1.0;
  if (COVERAGE == CUT_OUT) return cutOut;
  if (COVERAGE == SOLID_PARTS) return alpha >= solid ? 1.0 : 0.0;
  if (COVERAGE != SEE_THROUGH && !isInPeel()) return 0.0;
  if (!IS_GLASS) return alpha < solid ? alpha : 0.0;
  return ALPHA_MODE == BLEND ? alpha : ALPHA_MODE == MASK ? cutOut : 1.0;
}
