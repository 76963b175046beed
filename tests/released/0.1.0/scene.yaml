version: 1
image: {size: [96, 64], samples: 4, background: "#20242a"}
shading: {model: auto, specular: blinn, component: all, textures: true, tone_map: neutral, exposure: 0.5, bands: [[0.5, 1], [-1, 0.4]]}
ambient: 0.2
duration: 2
effects: {shadows: true, occlusion: false, ground: false, outline: 0}
environment: {source: studio, intensity: 0.8, rotation: 30, visible: false}
camera: {position: [2, 3, 6], target: [0, 0.6, 0], up: [0, 1, 0], fov: 30, zoom: 1.1, near: 0.5, far: 30}
cameras:
  top: {azimuth: 10, elevation: 70, projection: orthographic, height: 4}
materials:
  clay: {diffuse: [1, 0.7, 0.4], ambient: 0.5, specular: 0.5, shininess: 64, emissive: 0.05, sides: front}
  brass: {diffuse: goldenrod, metallic: 1, roughness: 0.4}
objects:
  - name: group
    material: clay
    children:
      - {shape: sphere, detail: 24, scale: 0.5, position: [-1.2, 0.5, 0], shading: toon}
      - {model: models/corner.off, up: z, normals: faceted, crease: 30, normalize: true, position: [0, 0.5, 1], rotation: [0, 90*t, 0]}
  - {shape: torus, material: brass, scale: 0.7, position: [1.3, 0.4, 0]}
  - {model: models/tile.obj, scale: 0.7, position: [0, 0.8, -1], material: {opacity: 0.8, texture_mode: mix, texture_mix: 0.5, texture_filter: linear, texture_scale: [1, 1]}}
  - {shape: box, visible: false}
  - {shape: plane, scale: 5}
lights:
  - {type: spot, color: wheat, position: [3, 5, 3], target: [0, 0, 0], cutoff: 35, inner: 20, attenuation: [1, 0, 0.001], shadow: true}
  - {type: directional, attach: camera, direction: [0, 0, -1], intensity: 0.3, ambient: 0.1, diffuse: 1, specular: 0, shadow: false, occlusion: true}
  - {type: point, attach: group, enabled: false}
