float depthAov(SurfacePoint p) { return -p.position.z; }
