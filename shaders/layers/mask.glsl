float maskLayer(SurfacePoint p) { return p.objectNumber; }
