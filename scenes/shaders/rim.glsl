// Dim Lambert lighting, and a glow where the surface turns away from the viewer. The glow pulses every 2 seconds.
const vec3 glow = vec3(0.3, 0.8, 1.0);

vec3 shade(SurfacePoint p) {
  vec3 lit = ambientLight * p.ambientOcclusion;
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    IncidentLight light = incidentLight(i, p);
    lit += light.color * max(dot(p.normal, light.direction), 0.0);
  }
  float rim = pow(clamp(1.0 - dot(p.normal, p.viewDirection), 0.0, 1.0), 2.0);
  return 0.35 * p.color * lit + glow * rim * (1.2 + 0.3 * cos(radians(180.0) * time));
}
