// Covers some rows of the target, as a strip with no vertex buffer. See packed.glsl.
#include "effects/shadows.glsl"
#include "surface/varyings.glsl"

layout(location = 6) in mat4 material;

uniform vec2 rows;       // From and to, as shares of the target's height.
uniform int firstIndex;  // Where the values of the target's first pixel would be.

out Batch { BATCH_VARYINGS } batch;

void main() {
  gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID < 2 ? rows.x : rows.y) * 2.0 - 1.0, 0.0, 1.0);
  batch.firstIndex = firstIndex;
  batch.material = material;
#ifdef SHADOW_SLICES
  batch.firstShadowView = firstShadowViewFromUniforms();
#endif
}
