// How a point or spot light weakens with distance and with the angle from its axis.
#pragma once

// `attenuation` has the constant, the linear and the quadratic coefficient.
SHARED float distanceFalloff(vec3 attenuation, float d) { return 1.0f / max(dot(attenuation, vec3(1.0f, d, d * d)), 1e-30f); }

// KHR_lights_punctual fades a light out towards its range. `reach` is the distance over the range.
SHARED float rangeFalloff(float reach) { return max(1.0f - pow(clamp(reach, 1e-6f, 1.0f), 4.0f), 0.0f); }

// `ramp` is that of Light::coneRamp().
SHARED float coneFalloff(vec3 ramp, float cosine) {
  float share = clamp(cosine * ramp.x + ramp.y, 0.0f, 1.0f);
  return share * mix(1.0f, share, ramp.z);
}
