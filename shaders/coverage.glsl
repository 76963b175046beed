// Which fragments of a surface with alpha the current pass keeps.

uniform float alphaCutoff;
uniform sampler2D opaqueDepth;
uniform sampler2D peeledDepth;

// The alpha of a fragment that this pass keeps, or 0.
float coverageOf(float alpha) {
  const float solid = 0.999;
  if (COVERAGE == WHOLE) return 1.0;
  if (COVERAGE == CUT_OUT) return alpha >= alphaCutoff ? 1.0 : 0.0;
  if (COVERAGE == SOLID_PARTS) return alpha >= solid ? 1.0 : 0.0;
  // Depth peeling (Everitt 2001): the depth test then picks the nearest fragment behind the last layer.
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  bool isNext = gl_FragCoord.z > texelFetch(peeledDepth, pixel, 0).r && gl_FragCoord.z <= texelFetch(opaqueDepth, pixel, 0).r;
  return isNext && alpha < solid ? alpha : 0.0;
}
