// The unit square, as a strip with no vertex buffer.
uniform mat4 groundToClip;
uniform mat4 groundToPicture;
out vec2 uv;
out vec4 inPicture;

void main() {
  uv = vec2(gl_VertexID & 1, gl_VertexID >> 1);
  gl_Position = groundToClip * vec4(uv, 0.0, 1.0);
  inPicture = groundToPicture * vec4(uv, 0.0, 1.0);
}
