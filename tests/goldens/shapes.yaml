# Coarse shapes that are stretched, mirrored, glowing, textured and seen from behind.
ambient: 0.15
objects:
  - {shape: sphere, detail: 12, scale: [1.3, 0.6, 0.8], rotation: [0, 0, 25], position: [-1.2, 0.9, 0], material: {diffuse: tomato, specular: 0.7}}
  - {shape: torus, detail: 16, scale: [-1, 1, 1], rotation: [50, 0, 0], position: [1.3, 0.9, 0], material: {diffuse: gold, emissive: [0, 0.1, 0.2]}}
  - {shape: cone, detail: 10, scale: 1.3, position: [0.2, 0.1, 1.4], material: {diffuse: skyblue, ambient: [1, 0.3, 1]}}
  - {shape: plane, detail: 4, scale: [5, 1, 3.4], rotation: [180, 0, 0], position: [0, -0.6, 0.5], material: {texture: ../../scenes/assets/atlas.png}}
lights:
  - {type: point, position: [1, 3, 3], attenuation: [0.5, 0.05, 0.03], ambient: 0.1}
  - {type: spot, position: [-3, 3, 2], target: [-1, -0.6, 1], cutoff: 20, inner: 8, color: [0.5, 0.8, 1]}
