# One sphere for each of pbr's lobes.
#   headlight render materials.yaml
version: 1
image: {size: [1280, 640], background: "#d9dadd"}
shading: {model: pbr, exposure: 0.7}
effects: {soft_shadows: true}
environment: {intensity: 0.8}
camera: {position: [0, 8.5, 13], target: [0, 0.55, 0], fov: 21}

objects:
  - {shape: plane, scale: 30, material: {diffuse: 1, roughness: 0.9, texture: assets/tiles.png, texture_scale: 22}}
  - name: back
    position: [0, 1, -1.5]
    children:
      - {name: varnish, shape: sphere, position: [-3.75, 0, 0], material: {diffuse: [0.75, 0.05, 0.08], metallic: 0.7, roughness: 0.45, clearcoat: 1}}
      - {name: velvet, shape: sphere, position: [-1.25, 0, 0], material: {diffuse: [0.08, 0.1, 0.35], roughness: 1, sheen_color: [0.5, 0.65, 1], sheen_roughness: 0.45}}
      - {name: brushed, shape: sphere, detail: 320, position: [1.25, 0, 0], material: {diffuse: [1, 0.8, 0.55], metallic: 1, roughness: 0.15, anisotropy: 0.7}}
      - {name: film, shape: sphere, position: [3.75, 0, 0], material: {diffuse: 0.5, metallic: 1, roughness: 0.12, iridescence: 1, iridescence_ior: 1.8, iridescence_thickness: 380}}
  - name: front
    position: [0, 0.85, 1.7]
    scale: 0.85
    children:
      - {name: crystal, shape: sphere, position: [-3.9, 0, 0], material: {diffuse: 1, roughness: 0, transmission: 1, thickness: 0.9, ior: 1.7, dispersion: 3}}
      - {name: amber, shape: sphere, position: [-1.3, 0, 0], material: {diffuse: 1, roughness: 0, transmission: 1, thickness: 0.9, attenuation_color: [1, 0.75, 0.25], attenuation_distance: 0.9}}
      - {name: frosted, shape: sphere, position: [1.3, 0, 0], material: {diffuse: [0.75, 0.95, 0.92], roughness: 0.2, transmission: 1, thickness: 0.9}}
      - {name: mirror, shape: sphere, position: [3.9, 0, 0], material: {diffuse: 0.95, metallic: 1, roughness: 0}}

lights:
  - {type: directional, direction: [0.6, -1, -0.35], intensity: 0.6, size: 12}
