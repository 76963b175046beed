# The three terms of the lighting equation, and where it is evaluated.
#   headlight sheet components.yaml --vary component=ambient,diffuse,specular,all
#   headlight sheet components.yaml --vary shading=gouraud,phong,constant,toon
# --light-direction X,Y,Z steers the light; --set objects.0.model=FILE swaps the mesh.
version: 1
image: {size: 640, background: "#101216"}
shading: {model: phong, specular: phong}
camera: {azimuth: 0, elevation: 10}

objects:
  - model: assets/blob.off
    normals: smooth
    material:
      ambient: &blue [0.36, 0.52, 0.9]
      diffuse: *blue
      specular: *blue
      shininess: 10  # try 1

lights:
  - {type: directional, direction: [0.6, -0.6, -0.8], ambient: 0.25, diffuse: 0.7, specular: 0.9}
