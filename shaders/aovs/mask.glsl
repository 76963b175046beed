float maskAov(SurfacePoint p) { return p.objectNumber; }
