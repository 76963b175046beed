// What a user's shader sees: docs/shaders.md. Its source comes last, and reaches the names here that start with
// user_ without that prefix. No other name is in its reach: see user_source.h.
#include "surface/incident_light.glsl"

struct user_SurfacePoint {
  vec3 position;
  vec3 normal;
  vec2 uv;
  vec3 color;
  vec3 viewDirection;
  vec3 worldPosition;
  vec3 worldNormal;
  vec2 pixel;
  float ambientOcclusion;
};

struct user_IncidentLight {
  vec3 direction;
  vec3 color;
  vec3 specular;
};

uniform float user_time;
uniform vec2 user_resolution;
vec3 user_ambientLight;
#define user_LIGHT_COUNT LIGHT_COUNT

// The picture is drawn upside down and in tiles, which these two hide.
vec4 user_gl_FragCoord;
#define user_dFdy(value) (-dFdy(value))

uniform float worldUnitsPerViewUnit;
uniform mat4 cameraToWorld;
uniform vec3 fragCoordToPixel;  // An offset, and a scale.

SurfacePoint shadedPoint;

user_IncidentLight user_incidentLight(int i, user_SurfacePoint given) {
  SurfacePoint p = shadedPoint;
  p.position = given.position / worldUnitsPerViewUnit;
  p.ambientOcclusion = given.ambientOcclusion;
  int index = lightOrder[clamp(i, 0, LIGHT_COUNT)];
  IncidentLight light = incidentLight(index, p);
  float strength = i >= 0 && i < LIGHT_COUNT ? light.strength : 0.0;
  return user_IncidentLight(light.direction, lightAt(index).diffuse.rgb * strength, lightAt(index).specular.rgb * strength);
}

vec3 user_shade(user_SurfacePoint p);

vec3 shade(SurfacePoint p) {
  shadedPoint = p;
  user_SurfacePoint given;
  given.position = p.position * worldUnitsPerViewUnit;
  given.viewDirection = toViewerFrom(p.position);
  given.normal = p.normal == vec3(0.0) ? given.viewDirection : p.normal;  // A point or a line may have none.
  given.uv = p.uvs.xy;
  given.color = p.material.diffuse * p.vertexColor * p.texel.diffuse.rgb;
  given.worldPosition = (cameraToWorld * vec4(given.position, 1.0)).xyz;
  given.worldNormal = mat3(cameraToWorld) * given.normal;
  given.pixel = fragCoordToPixel.xy + gl_FragCoord.xy * fragCoordToPixel.z;
  given.ambientOcclusion = p.ambientOcclusion;
  user_ambientLight = sceneAmbient();
  user_gl_FragCoord = vec4(given.pixel.x, user_resolution.y - given.pixel.y, gl_FragCoord.zw);
  return user_shade(given);
}
