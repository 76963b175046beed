float depthLayer(SurfacePoint p) { return -p.position.z; }
