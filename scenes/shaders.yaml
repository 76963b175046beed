# A knot for the shading models in shaders/. --shader picks another.
version: 1
image: {size: 512}
shading: {shader: shaders/gooch.glsl}
effects: {shadows: true, outline: 1.5}
camera: {azimuth: 20, elevation: 35}
objects:
  - {shape: knot, rotation: [-20, 0, 0], material: {diffuse: [0.9, 0.6, 0.45]}}
