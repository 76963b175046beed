// Gooch et al. (1998): cool blue away from the first light and warm yellow towards it, so that no side is dark.
vec3 shade(SurfacePoint p) {
  IncidentLight light = incidentLight(0, p);
  vec3 cool = vec3(0.0, 0.0, 0.55) + 0.25 * p.color;
  vec3 warm = vec3(0.4, 0.35, 0.0) + 0.6 * p.color;
  vec3 body = mix(cool, warm, 0.5 + 0.5 * dot(p.normal, light.direction));
  float highlight = pow(max(dot(reflect(-light.direction, p.normal), p.viewDirection), 0.0), 40.0);
  return body + highlight * light.specular;
}
