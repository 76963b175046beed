# A white sun, and a red light that circles the model.
#   headlight animate orbiting-light.yaml -o orbiting-light.gif
# For another mesh: --set objects.0.model=FILE, with --set objects.0.rotation=90,0,0 if it lies on its side.
version: 1
image: {size: 640, background: "#15171c"}
shading: {model: phong, specular: blinn}
ambient: 0.2
duration: 2*pi
camera: {azimuth: -15, elevation: 15}

objects:
  # Its colour and shininess are in the file.
  - {model: assets/vase.msh.xml, material: {texture_mode: modulate}}

lights:
  - {type: directional, direction: [-1, -1, -1]}
  - type: point
    color: red
    specular: white
    position: [5*sin(t), 0, 5*cos(t)]
    attenuation: [1, 0.2, 0]
