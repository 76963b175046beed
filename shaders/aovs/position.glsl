vec3 positionAov(SurfacePoint p) { return p.position; }
