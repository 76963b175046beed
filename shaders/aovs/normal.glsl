// A point or a line with no normal faces the camera.
vec3 normalAov(SurfacePoint p) { return (p.normal == vec3(0.0) ? vec3(0.0, 0.0, 1.0) : p.normal) / 2.0 + 0.5; }
