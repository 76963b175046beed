# A racked billiard table under three lamps. Lengths are in metres.
#   headlight render billiards.yaml
#   headlight render billiards.yaml --camera overview --set lights.2.enabled=false
version: 1
image: {size: [1280, 720], background: "#0e1013"}
shading: {model: phong, specular: blinn}
ambient: 0.4

camera: cue
cameras:
  cue: {position: [0.235, 0.235, 1.09], target: [0.0, 0.008, 0.14], fov: 18.5}
  overview: {azimuth: 62, elevation: 36}

# 'mix' shows a quarter lighting and three quarters texture.
materials:
  cloth:
    ambient: [0.19125, 0.0735, 0.0225]
    diffuse: [0.7038, 0.27048, 0.0828]
    specular: [0.256777, 0.137622, 0.086014]
    shininess: 12.8
    texture: assets/billiards/cloth.jpg
    texture_mode: mix
  resin: &resin
    ambient: [0.25, 0.20725, 0.20725]
    diffuse: [1, 0.829, 0.829]
    specular: 0.296648
    shininess: 11.264
    texture: assets/billiards/ball-0.png
    texture_mode: mix

objects:
  - {name: bed, shape: plane, detail: 16, scale: [1, 1, 1.6], material: cloth}
  - {name: rails, model: assets/billiards/table.obj}
  - {name: cue-ball, shape: sphere, scale: 0.03075, position: [0, 0.03075, 0.5], material: resin}
  - name: rack
    position: [0, 0.03075, -0.12]
    children:
      - {shape: sphere, scale: 0.03075, position: [0, 0, 0], material: {<<: *resin, texture: assets/billiards/ball-1.png}}
      - {shape: sphere, scale: 0.03075, position: [-0.0308, 0, -0.0534], material: {<<: *resin, texture: assets/billiards/ball-11.png}}
      - {shape: sphere, scale: 0.03075, position: [0.0308, 0, -0.0534], material: {<<: *resin, texture: assets/billiards/ball-2.png}}
      - {shape: sphere, scale: 0.03075, position: [-0.0616, 0, -0.1068], material: {<<: *resin, texture: assets/billiards/ball-6.png}}
      - {shape: sphere, scale: 0.03075, position: [0, 0, -0.1068], material: {<<: *resin, texture: assets/billiards/ball-8.png}}
      - {shape: sphere, scale: 0.03075, position: [0.0616, 0, -0.1068], material: {<<: *resin, texture: assets/billiards/ball-10.png}}
      - {shape: sphere, scale: 0.03075, position: [-0.0924, 0, -0.1602], material: {<<: *resin, texture: assets/billiards/ball-13.png}}
      - {shape: sphere, scale: 0.03075, position: [-0.0308, 0, -0.1602], material: {<<: *resin, texture: assets/billiards/ball-3.png}}
      - {shape: sphere, scale: 0.03075, position: [0.0308, 0, -0.1602], material: {<<: *resin, texture: assets/billiards/ball-15.png}}
      - {shape: sphere, scale: 0.03075, position: [0.0924, 0, -0.1602], material: {<<: *resin, texture: assets/billiards/ball-5.png}}
      - {shape: sphere, scale: 0.03075, position: [-0.1232, 0, -0.2136], material: {<<: *resin, texture: assets/billiards/ball-7.png}}
      - {shape: sphere, scale: 0.03075, position: [-0.0616, 0, -0.2136], material: {<<: *resin, texture: assets/billiards/ball-12.png}}
      - {shape: sphere, scale: 0.03075, position: [0, 0, -0.2136], material: {<<: *resin, texture: assets/billiards/ball-4.png}}
      - {shape: sphere, scale: 0.03075, position: [0.0616, 0, -0.2136], material: {<<: *resin, texture: assets/billiards/ball-9.png}}
      - {shape: sphere, scale: 0.03075, position: [0.1232, 0, -0.2136], material: {<<: *resin, texture: assets/billiards/ball-14.png}}

lights:
  # A warm lamp above the player, which makes the highlights.
  - type: point
    position: [-0.55, 0.9, 0.75]
    ambient: [0.05, 0.05, 0.04]
    diffuse: [0.5, 0.5, 0.46]
    specular: [3.4, 3.4, 3.2]
    attenuation: [1, 0.1, 0.05]
  # A cool one from the side.
  - type: point
    position: [1.1, 0.7, -0.2]
    ambient: [0.02, 0.03, 0.05]
    diffuse: [0.2, 0.26, 0.34]
    specular: [0.5, 0.7, 0.9]
    attenuation: [1, 0.2, 0.1]
  # A beam on the rack.
  - type: spot
    position: [0, 1, -0.05]
    target: [0, 0, -0.2]
    cutoff: 24
    inner: 6
    ambient: [0.02, 0.02, 0.02]
    diffuse: [0.3, 0.34, 0.3]
    specular: [0.4, 0.4, 0.4]
    attenuation: [1, 0.05, 0.1]
