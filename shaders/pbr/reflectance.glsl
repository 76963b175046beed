// The table of integrateReflectance() and integrateSheen().

uniform sampler2D reflectanceTable;

vec3 reflectanceAt(float cosine, float roughness) {
  float side = float(textureSize(reflectanceTable, 0).x);
  return textureLod(reflectanceTable, (vec2(cosine, roughness) * (side - 1.0) + 0.5) / side, 0.0).xyz;
}

float sheenTable(float cosine, float roughness) { return reflectanceAt(cosine, roughness).z; }
