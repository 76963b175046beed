// A Fragment from Headlight's own rasteriser. Each pixel of the target stands for one, wherever that lies in the
// picture, and reads its values in the order in which packVaryings() writes them.
#include "effects/shadows.glsl"
#include "surface/fragment.glsl"
#include "surface/varyings.glsl"

uniform samplerBuffer packedValues;

in Batch { BATCH_VARYINGS } batch;

int nextIndex;
vec4 nextValue() { return texelFetch(packedValues, nextIndex++); }
vec4 nextColor() { return HAS_COLORS ? nextValue() : vec4(1.0); }

#if LIGHTS_VERTICES || LIGHTS_FACES
Reflection reflectionAtNextPoint(float side) {
  vec3 position = nextValue().xyz;
  vec3 normal = nextValue().xyz;
  SurfacePoint p = surfacePoint(position, normal, nextColor().rgb, batch.material);
  addTracedLight(p, position);
  if (side < 0.0) turnToBack(p);
  return reflectionAt(p);
}
#endif

Fragment thisFragment() {
#ifdef SHADOW_SLICES
  firstShadowView = batch.firstShadowView;
#endif
  nextIndex = batch.firstIndex + (int(gl_FragCoord.y) * PACKED_WIDTH + int(gl_FragCoord.x)) * PACKED_VALUES;
  Fragment f;
  vec4 first = nextValue();
  f.position = first.xyz;
  f.side = sign(first.w);
  f.objectNumber = abs(first.w);
  f.material = batch.material;
  f.normal = nextValue().xyz;
  f.color = nextColor();
  f.tangent = HAS_TANGENTS ? nextValue() : vec4(0.0);
  f.innerPosition = TRACED_SLICES > 0 ? nextValue().xyz : f.position;
  f.positionByX = PACKS_SLOPES ? nextValue().xyz : vec3(0.0);
  f.positionByY = PACKS_SLOPES ? nextValue().xyz : vec3(0.0);
  f.uvs = PACKED_UV_SETS > 0 ? nextValue() : vec4(0.0);
  vec4 firstChanges = PACKED_UV_SETS > 0 ? nextValue() : vec4(0.0);
  vec4 secondChanges = PACKED_UV_SETS > 1 ? nextValue() : vec4(0.0);
  f.uvsByX = vec4(firstChanges.xy, secondChanges.xy);
  f.uvsByY = vec4(firstChanges.zw, secondChanges.zw);
#if IS_WIRED
  for (int i = 0; i < 3; ++i) f.barycentrics[i] = nextValue().xyz;
#endif
#if LIGHTS_FACES
  f.interpolated = reflectionAtNextPoint(f.side);
#elif LIGHTS_VERTICES
  vec4 weights = nextValue();
  f.interpolated = Reflection(vec3(0.0), vec3(0.0));
  for (int i = 0; i < 3; ++i) {
    Reflection corner = reflectionAtNextPoint(f.side);
    f.interpolated.body += corner.body * weights[i];
    f.interpolated.highlight += corner.highlight * weights[i];
  }
#endif
  return f;
}
