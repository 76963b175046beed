uniform sampler2D shade;
in vec2 uv;
in vec4 inPicture;
out vec4 premultiplied;

void main() {
  // The shadow fades out before the picture's border, where it would be cut off when laid on a page.
  vec2 inside = smoothstep(0.0, 0.12, 1.0 - abs(inPicture.xy / inPicture.w));
  premultiplied = vec4(0.0, 0.0, 0.0, textureLod(shade, uv, 0.0).r * inside.x * inside.y);
}
