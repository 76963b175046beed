#include "core/document/keys.h"

#include <array>

namespace headlight::keys {
namespace {

using enum ValueType;

constexpr std::string_view shadingModels = "auto unlit constant flat gouraud phong toon pbr";

constexpr auto sceneKeys = std::to_array<Key>({
    {"version", Whole, "The version of the scene format: 1."},
    {"image", Section, "The picture's size, anti-aliasing and background.", {}, &image},
    {"shading", Section, "How surfaces are lit.", {}, &shading},
    {"ambient", Color, "Light that reaches every surface."},
    {"duration", Number, "Seconds in one sequence."},
    {"effects", Section, "Shadows, ambient occlusion, the ground's shadow and outlines.", {}, &effects},
    {"environment", Section, "The light that surrounds pbr materials.", {}, &environment},
    {"camera", SectionOrName, "The camera, or the name of one in 'cameras'.", {}, &camera},
    {"cameras", Named, "Cameras for --camera to pick from.", {}, &camera},
    {"materials", Named, "Materials for objects to name.", {}, &material},
    {"objects", List, "What is drawn.", {}, &object},
    {"lights", List, "The lights; without this key, a studio rig.", {}, &light},
});

constexpr auto imageKeys = std::to_array<Key>({
    {"size", Special, "[width, height] in pixels, or one number."},
    {"samples", Whole, "Samples per pixel: 1, 4, 16 or 64."},
    {"background", Color, "A colour, or 'transparent'."},
});

constexpr auto shadingKeys = std::to_array<Key>({
    {"model", Choice, "Where and how light is evaluated.", shadingModels},
    {"specular", Choice, "The kind of highlight.", "blinn phong none"},
    {"component", Choice, "Show one term only.", "all ambient diffuse specular"},
    {"textures", Boolean, "Whether textures are drawn."},
    {"tone_map", Choice, "For pbr: how bright light is brought into range.", "neutral aces none"},
    {"exposure", Number, "For pbr: stops by which the light is scaled."},
    {"bands", Special, "For toon: [above, level] pairs, of which the first that holds is used."},
});

constexpr auto effectsKeys = std::to_array<Key>({
    {"shadows", Boolean, "Lights cast shadows."},
    {"occlusion", Boolean, "Corners and crevices get less ambient light."},
    {"ground", Boolean, "A soft shadow on an unseen floor."},
    {"outline", Number, "The width in pixels of lines along silhouettes and creases."},
});

constexpr auto environmentKeys = std::to_array<Key>({
    {"source", Color, "studio, none, a colour, or an equirectangular .hdr file."},
    {"intensity", Number, "Multiplies its light."},
    {"rotation", Number, "Degrees about +Y."},
    {"visible", Boolean, "Show it in place of the background."},
});

constexpr auto cameraKeys = std::to_array<Key>({
    {"position", Vector, "Where the camera stands; without it, the camera fits the scene."},
    {"target", Vector, "The point it looks at."},
    {"up", Vector, "The direction that is up in the picture."},
    {"azimuth", Number, "Degrees round +Y for an automatic camera: 0 is on +Z, 90 on +X."},
    {"elevation", Number, "Degrees above the horizon for an automatic camera."},
    {"zoom", Number, "How much the picture is enlarged."},
    {"projection", Choice, "The projection.", "perspective orthographic"},
    {"fov", Number, "The vertical field of view in degrees."},
    {"height", Number, "Orthographic: world units from the picture's bottom to its top."},
    {"near", Number, "Nothing nearer than this is drawn."},
    {"far", Number, "Nothing farther than this is drawn."},
});

constexpr auto objectKeys = std::to_array<Key>({
    {"name", Text, "A name for lights and --set to refer to."},
    {"model", Text, "A model file."},
    {"shape", Choice, "A built-in shape.", "sphere box plane cylinder cone torus knot"},
    {"detail", Whole, "Segments round a curved shape, or along the side of a flat one."},
    {"children", List, "Objects in this one's space.", {}, &object},
    {"position", Vector, "Applied last."},
    {"rotation", Vector, "Degrees about X, then Y, then Z."},
    {"scale", Special, "One number or three; applied first."},
    {"visible", Boolean, "False hides the object and its children."},
    {"shading", Choice, "This object's own shading model.", shadingModels},
    {"material",
     SectionOrName,
     "A name from 'materials', or keys that override the model's own.",
     {},
     &material},
    {"up", Choice, "The file's up axis, which is turned to +Y.", "x y z -x -y -z"},
    {"normals", Choice, "Where normals come from.", "auto smooth faceted"},
    {"crease", Number, "Computed normals are smooth up to this many degrees."},
    {"normalize", Boolean, "Centre the model and scale its longest side to 1."},
});

constexpr auto materialKeys = std::to_array<Key>({
    {"diffuse", Color, "The surface's colour."},
    {"ambient", Color, "Its colour in ambient light; the same as diffuse unless given."},
    {"specular", Color, "The colour of highlights."},
    {"shininess", Number, "The exponent of highlights; 0 means none."},
    {"emissive", Color, "Light that the surface gives off."},
    {"opacity", Number, "From 0 to 1."},
    {"texture", Text, "An image of the surface's colour."},
    {"normal_map", Text, "An image of tangent-space normals, with green up."},
    {"texture_mode", Choice, "How texture and lighting combine.", "modulate modulate-all mix"},
    {"texture_mix", Number, "The texture's share in 'mix' mode."},
    {"texture_filter", Choice, "How texels are blended.", "linear nearest"},
    {"texture_scale", Special, "How often textures repeat, as [u, v]."},
    {"metallic", Number, "For pbr: from 0 to 1."},
    {"roughness", Number, "For pbr: from 0 to 1."},
    {"sides", Choice, "'front' hides back faces.", "both front"},
});

constexpr auto lightKeys = std::to_array<Key>({
    {"type", Choice, "The kind of light.", "directional point spot"},
    {"color", Color, "The light's colour."},
    {"intensity", Number, "Multiplies the ambient, diffuse and specular colours."},
    {"ambient", Color, "A number is that much of 'color'; any other colour stands for itself."},
    {"diffuse", Color, "A number is that much of 'color'; any other colour stands for itself."},
    {"specular", Color, "A number is that much of 'color'; any other colour stands for itself."},
    {"position", Vector, "Where a point or spot light is."},
    {"direction", Vector, "The way the light travels."},
    {"target", Vector, "A point for a spot to aim at, in place of 'direction'."},
    {"attenuation", Vector, "Constant, linear and quadratic falloff."},
    {"cutoff", Number, "A spot is dark outside this half-angle."},
    {"inner", Number, "A spot is full inside this half-angle."},
    {"attach", Text, "The space of position and direction: world, camera, or an object's name."},
    {"shadow", Boolean, "Whether it casts a shadow when 'effects.shadows' is on."},
    {"occlusion", Boolean, "Whether 'effects.occlusion' dims it too, as suits a fill light."},
    {"enabled", Boolean, "False switches the light off."},
});

constexpr auto suiteKeys = std::to_array<Key>({
    {"version", Whole, "The version of the suite format: 1."},
    {"goldens", Text, "The folder of golden images."},
    {"defaults", Section, "What holds for each case that does not say otherwise.", {}, &suiteDefaults},
    {"cases", List, "The pictures to check.", {}, &suiteCase},
});

/// The first two are a case's alone.
constexpr auto caseKeys = std::to_array<Key>({
    {"name", Text, "Its golden is NAME.png."},
    {"input", Text, "A model or a scene file."},
    {"args", Special, "Picture flags and --time, as a list of words."},
    {"tolerance", Whole, "Levels of 255 by which a pixel may differ."},
    {"max_diff", Special, "How many pixels may differ: a count, or a share such as 0.1%."},
    {"exact", Boolean, "Count edge noise too."},
});

}  // namespace

const headlight::Section scene{"a scene", sceneKeys};
const headlight::Section image{"'image'", imageKeys};
const headlight::Section shading{"'shading'", shadingKeys};
const headlight::Section effects{"'effects'", effectsKeys};
const headlight::Section environment{"'environment'", environmentKeys};
const headlight::Section camera{"a camera", cameraKeys};
const headlight::Section object{"an object", objectKeys};
const headlight::Section material{"a material", materialKeys};
const headlight::Section light{"a light", lightKeys};
const headlight::Section suite{"a suite", suiteKeys};
const headlight::Section suiteDefaults{"'defaults'", std::span(caseKeys).subspan(2)};
const headlight::Section suiteCase{"a case", caseKeys};

}  // namespace headlight::keys
