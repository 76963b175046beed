// Hands a texture of the target's size to the blender.
uniform sampler2D source;
out vec4 color;

void main() { color = texelFetch(source, ivec2(gl_FragCoord.xy), 0); }
