#pragma once

// normalize() that gives zero, not NaN, for a vector with no length.
SHARED vec3 unit(vec3 v) { return v * inversesqrt(max(dot(v, v), 1e-36f)); }

SHARED float largest(vec3 v) { return max(v.x, max(v.y, v.z)); }
SHARED float smallest(vec3 v) { return min(v.x, min(v.y, v.z)); }
SHARED float sumOf(vec3 v) { return v.x + v.y + v.z; }
