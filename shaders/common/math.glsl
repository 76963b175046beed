// normalize() that gives zero, not NaN, for a vector with no length.
vec3 unit(vec3 v) { return v * inversesqrt(max(dot(v, v), 1e-36)); }
