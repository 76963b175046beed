float partLayer(SurfacePoint p) { return p.objectNumber; }
