// How much of a light arrives at a point.
#include "bsdf/falloff.glsl"
#include "effects/shadows.glsl"
#include "surface/point.glsl"

struct IncidentLight {
  vec3 direction;  // To the light.
  float falloff;
  float cone;
  float visibility;  // 0 in its shadow.
  float strength;    // The product of those three, and of ambient occlusion if that dims this light.
};

// For each light its place in TracedLight's visibility, or -1.
const int tracedSlots[LIGHT_COUNT + 1] = int[](TRACED_SLOTS);

IncidentLight incidentLight(int i, SurfacePoint p) {
  Light source = lightAt(i);
  IncidentLight light = IncidentLight(source.toSource.xyz, 1.0, 1.0, 1.0, 1.0);
  if (i >= DIRECTIONAL_COUNT) {
    vec3 offset = source.position.xyz - p.position;
    light.direction = unit(offset);
    float d = dot(offset, light.direction);
    if (HAS_FALLOFF) light.falloff = distanceFalloff(source.attenuation.xyz, d);
    if (HAS_RANGES) light.falloff *= rangeFalloff(d * source.attenuation.w);
    if (HAS_SPOTS) light.cone = coneFalloff(source.cone.xyz, dot(light.direction, source.toSource.xyz));
  }
  vec3 litSide = TRANSMITS && dot(p.smoothNormal, light.direction) < 0.0 ? -p.smoothNormal : p.smoothNormal;
  // Rays are traced from pixels of triangles. Vertices, points and lines have the shadow maps.
  if (HAS_SOFT_SHADOWS && !IS_STROKE && LIGHTS_VERTICES + LIGHTS_FACES == 0) {
    int slot = max(tracedSlots[i], 0);
    light.visibility = tracedSlots[i] < 0 ? 1.0 : p.traced.visibility[slot >> 2][slot & 3];
  } else {
    light.visibility = visibilityOf(i, p.position, litSide, light.direction);
  }
  float unoccluded = HAS_OCCLUSION || HAS_SOFT_SHADOWS ? mix(1.0, p.ambientOcclusion, source.position.w) : 1.0;
  light.strength = light.falloff * light.cone * (light.visibility * unoccluded);
  return light;
}
