// Pen strokes on paper: the darker the surface, the more layers of lines cross.
const vec3 paper = vec3(0.96, 0.93, 0.85);
const vec3 ink = vec3(0.12, 0.1, 0.15);

// How much of a pixel one layer of parallel lines covers.
float strokes(vec2 pixel, float angle) {
  float spacing = max(resolution.y / 90.0, 4.0);
  float across = dot(pixel, vec2(cos(radians(angle)), sin(radians(angle))));
  return clamp(0.5 + 0.12 * spacing - abs(mod(across, spacing) - 0.5 * spacing), 0.0, 1.0);
}

vec3 shade(SurfacePoint p) {
  vec3 lit = vec3(0.0);
  for (int i = 0; i < LIGHT_COUNT; ++i) {
    IncidentLight light = incidentLight(i, p);
    lit += light.color * max(dot(p.normal, light.direction), 0.0);
  }
  float darkness = 1.0 - dot(lit, vec3(1.0 / 3.0));
  float covered = strokes(p.pixel, 45.0) * smoothstep(0.2, 0.35, darkness);
  covered = max(covered, strokes(p.pixel, -45.0) * smoothstep(0.45, 0.6, darkness));
  covered = max(covered, strokes(p.pixel, 90.0) * smoothstep(0.7, 0.8, darkness));
  return mix(paper, ink, covered);
}
