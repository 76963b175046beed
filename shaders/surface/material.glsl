// A material's values, and the texels of its maps. MaterialLayout gives each struct those rows of the table of
// material parameters that the program's files name. For a model that works in linear light, both are linear.

struct Material { MATERIAL_FIELDS };
struct Texels { TEXEL_FIELDS };

// The first 16 numbers come as constant vertex attributes and flat varyings, not as uniforms, which a software
// rasteriser gathers anew for every few pixels.
uniform float moreNumbers[MORE_NUMBER_COUNT];

Material unpackMaterial(mat4 numbers) { return Material(MATERIAL_VALUES); }
