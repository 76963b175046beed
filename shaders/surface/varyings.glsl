// What the stages hand on for each vertex. Positions and directions are in view space.
//
// A multisampled pixel's centre may lie outside its triangle, and 'centroid' keeps values from being
// extrapolated to there. Positions and texture coordinates go without, since their derivatives are needed.
// llvmpipe corrects centroid values for the perspective at the centre, which scales them all alike. `unity` is 1 at
// every vertex, and so tells by how much.
#define PLACE_VARYINGS vec3 position; vec4 uvs; centroid vec3 normal; centroid vec4 tangent; centroid float unity;
#define MATERIAL_VARYINGS flat mat4 material; centroid vec4 color;

#ifdef SHADOW_SLICES
#define SHADOW_VARYINGS flat mat4 firstShadowView;
#else
#define SHADOW_VARYINGS
#endif

// Traced light is looked up at a place inside the triangle, whose nearest texels lie on it.
#if TRACED_SLICES > 0
#define TRACED_VARYINGS centroid vec3 innerPosition;
#else
#define TRACED_VARYINGS
#endif

#if LIGHTS_VERTICES || LIGHTS_FACES
#define LIGHT_VARYINGS centroid vec3 frontBody; centroid vec3 frontHighlight; centroid vec3 backBody; centroid vec3 backHighlight;
#else
#define LIGHT_VARYINGS
#endif

#define VARYINGS PLACE_VARYINGS MATERIAL_VARYINGS SHADOW_VARYINGS TRACED_VARYINGS LIGHT_VARYINGS

// What is the same for all of a batch of packed fragments.
#define BATCH_VARYINGS flat int firstIndex; flat mat4 material; SHADOW_VARYINGS
