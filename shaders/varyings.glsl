// What the stages hand on for each vertex. Positions and directions are in view space.
//
// A multisampled pixel's centre may lie outside its triangle, and 'centroid' keeps values from being
// extrapolated to there. Positions and texture coordinates go without, since their derivatives are needed.
#define VARYINGS                \
  vec3 position;                \
  vec4 uvs;                     \
  flat mat4 material;           \
  flat mat4 firstShadowView;    \
  centroid vec3 normal;         \
  centroid vec4 tangent;        \
  centroid vec4 color;          \
  centroid vec3 frontBody;      \
  centroid vec3 frontHighlight; \
  centroid vec3 backBody;       \
  centroid vec3 backHighlight;

#define COPY_ATTRIBUTES(to, from)            \
  to.position = from.position;               \
  to.uvs = from.uvs;                         \
  to.material = from.material;               \
  to.firstShadowView = from.firstShadowView; \
  to.normal = from.normal;                   \
  to.tangent = from.tangent;                 \
  to.color = from.color

// Where the classic terms are evaluated before the fragment stage, both sides need theirs.
#define LIGHT_BOTH_SIDES(to, values, position, normal, color)                                               \
  {                                                                                                         \
    float open = opennessAt(position);                                                                      \
    Reflection front = classicReflection(Spot(position, normal, normal, open), materialIn(values), color);  \
    Reflection back = classicReflection(Spot(position, -normal, -normal, open), materialIn(values), color); \
    to.frontBody = front.body;                                                                              \
    to.frontHighlight = front.highlight;                                                                    \
    to.backBody = back.body;                                                                                \
    to.backHighlight = back.highlight;                                                                      \
  }
