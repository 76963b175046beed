vec3 positionLayer(SurfacePoint p) { return p.position; }
