# A racked table in pbr, with soft shadows, bounced light and reflections. Lengths are in metres.
#   headlight render pool-table.yaml
version: 1
image: {size: [1280, 720], background: "#0e1013"}
shading: {model: pbr}
effects: {soft_shadows: true}
environment: {intensity: 0.6, rotation: 15}
camera: {position: [0.23, 0.2, 0.44], target: [-0.004, 0.012, -0.14], fov: 19}

materials:
  resin: &resin {diffuse: 0.96, roughness: 0.16, clearcoat: 1, texture: assets/pool-table/ball-0.png}
  cloth:
    diffuse: [0.02, 0.47, 0.31]
    roughness: 1
    specular_factor: 0.2
    sheen_color: [0.1, 0.3, 0.22]
    sheen_roughness: 0.5
    texture: assets/pool-table/weave.png
    texture_scale: [14, 22]

objects:
  - {name: bed, shape: plane, scale: [1, 1, 1.6], material: cloth}
  - {name: rails, model: assets/billiards/table.obj}
  - {name: cue-ball, shape: sphere, scale: 0.03075, position: [-0.04, 0.03075, 0.03], material: resin}
  - name: rack
    position: [0, 0.03075, -0.12]
    children:
      - {shape: sphere, scale: 0.03075, position: [0, 0, 0], rotation: [12, 20, 0], material: {<<: *resin, texture: assets/pool-table/ball-1.png}}
      - {shape: sphere, scale: 0.03075, position: [-0.0308, 0, -0.0534], rotation: [12, 20, 0], material: {<<: *resin, texture: assets/pool-table/ball-11.png}}
      - {shape: sphere, scale: 0.03075, position: [0.0308, 0, -0.0534], rotation: [12, 20, 0], material: {<<: *resin, texture: assets/pool-table/ball-2.png}}
      - {shape: sphere, scale: 0.03075, position: [-0.0616, 0, -0.1068], rotation: [12, 20, 0], material: {<<: *resin, texture: assets/pool-table/ball-6.png}}
      - {shape: sphere, scale: 0.03075, position: [0, 0, -0.1068], rotation: [12, 20, 0], material: {<<: *resin, texture: assets/pool-table/ball-8.png}}
      - {shape: sphere, scale: 0.03075, position: [0.0616, 0, -0.1068], rotation: [12, 20, 0], material: {<<: *resin, texture: assets/pool-table/ball-10.png}}
      - {shape: sphere, scale: 0.03075, position: [-0.0924, 0, -0.1602], rotation: [12, 20, 0], material: {<<: *resin, texture: assets/pool-table/ball-13.png}}
      - {shape: sphere, scale: 0.03075, position: [-0.0308, 0, -0.1602], rotation: [12, 20, 0], material: {<<: *resin, texture: assets/pool-table/ball-3.png}}
      - {shape: sphere, scale: 0.03075, position: [0.0308, 0, -0.1602], rotation: [12, 20, 0], material: {<<: *resin, texture: assets/pool-table/ball-15.png}}
      - {shape: sphere, scale: 0.03075, position: [0.0924, 0, -0.1602], rotation: [12, 20, 0], material: {<<: *resin, texture: assets/pool-table/ball-5.png}}
      - {shape: sphere, scale: 0.03075, position: [-0.1232, 0, -0.2136], rotation: [12, 20, 0], material: {<<: *resin, texture: assets/pool-table/ball-7.png}}
      - {shape: sphere, scale: 0.03075, position: [-0.0616, 0, -0.2136], rotation: [12, 20, 0], material: {<<: *resin, texture: assets/pool-table/ball-12.png}}
      - {shape: sphere, scale: 0.03075, position: [0, 0, -0.2136], rotation: [12, 20, 0], material: {<<: *resin, texture: assets/pool-table/ball-4.png}}
      - {shape: sphere, scale: 0.03075, position: [0.0616, 0, -0.2136], rotation: [12, 20, 0], material: {<<: *resin, texture: assets/pool-table/ball-9.png}}
      - {shape: sphere, scale: 0.03075, position: [0.1232, 0, -0.2136], rotation: [12, 20, 0], material: {<<: *resin, texture: assets/pool-table/ball-14.png}}

lights:
  # A warm lamp to the left, which casts the long shadows.
  - {type: spot, position: [-0.4, 0.62, 0.3], target: [0, 0, -0.15], cutoff: 42, inner: 12, size: 0.16,
     color: [1, 0.96, 0.88], intensity: 0.72, attenuation: [0, 0, 1]}
  # A cool one from behind the player.
  - {type: point, position: [0.6, 0.55, 0.6], size: 0.3, color: [0.8, 0.9, 1], intensity: 0.22, attenuation: [0, 0, 1]}
