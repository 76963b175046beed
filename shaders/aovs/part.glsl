float partAov(SurfacePoint p) { return p.objectNumber; }
